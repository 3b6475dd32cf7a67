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
  const sheet = draw && drawPicture(draw, rows, point);
  if (byId("job")) {
    byId("job").onchange = () => {
      drawReasons(point, rows, sheet);
      remember({ job: byId("job").value }, { amend: true });
    };
  }
  drawReasons(point, rows, sheet);
}

function drawPicture(draw, rows, point) {
  const [sheet, picture] = [new Sheet(), byId("picture")];
  const middle = (picture.scrollLeft + picture.clientWidth / 2) / picture.scrollWidth;
  byId("summary").textContent = draw(rows, sheet, point);
  sheet.chart.classList.toggle("dense", sheet.pieces.size / sheet.lanes.size > sheet.x.to / 14);
  picture.replaceChildren(sheet.chart);
  picture.scrollLeft = middle * picture.scrollWidth - picture.clientWidth / 2;
  picture.onpointerover = (event) => sheet.light(sheet.pieces.get(event.target));
  picture.onpointermove = (event) => showTip(event, sheet.pieces.get(event.target)?.tip());
  picture.onclick = (event) => {
    picture.onpointermove(event);
    question(sheet.pieces.get(event.target)?.label);
  };
  picture.onpointerleave = () => {
    sheet.light();
    hideTip();
  };
  return sheet;
}
