// Drawing the chosen schedule, and what the pointer shows on it.

function drawSchedule(point) {
  const rows = rowsOf(point);
  const draw = rows?.length ? PICTURES[stored.kind] : undefined;
  byId("schedule").hidden = byId("view").hidden = !draw;
  byId("rows").hidden = !rows;
  for (const id of ["key", "loads", "pools"]) byId(id).replaceChildren();
  byId("summary").textContent = rows ? "" : "This page does not hold the schedule of this point.";
  drawTable(rows);
  drawChanges(point);
  const diagram = draw && drawPicture(draw, rows, point);
  if (byId("job")) {
    byId("job").onchange = () => {
      drawReasons(point, rows, diagram);
      remember({ job: byId("job").value }, { amend: true });
    };
  }
  drawReasons(point, rows, diagram);
}

function drawPicture(draw, rows, point) {
  const [diagram, picture] = [new Diagram(), byId("picture")];
  const middle = (picture.scrollLeft + picture.clientWidth / 2) / picture.scrollWidth;
  byId("summary").textContent = draw(rows, diagram, point);
  diagram.chart.classList.toggle("dense", diagram.pieces.size / diagram.lanes.size > diagram.x.to / 14);
  picture.replaceChildren(diagram.chart);
  picture.scrollLeft = middle * picture.scrollWidth - picture.clientWidth / 2;
  picture.onpointerover = (event) => diagram.light(diagram.pieces.get(event.target));
  picture.onpointermove = (event) => showTip(event, diagram.pieces.get(event.target)?.tip());
  picture.onclick = (event) => {
    picture.onpointermove(event);
    explainJob(diagram.pieces.get(event.target)?.label);
  };
  picture.onpointerleave = () => {
    diagram.light();
    hideTip();
  };
  return diagram;
}
