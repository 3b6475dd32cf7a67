// What the reader has chosen stands in the page's address, so that it survives Reload and Back and can be sent on.

const settings = {}; // texts by name: point, job, factory, machine, person, day, and `at_most.` with an objective

function readAddress() {
  for (const name in settings) delete settings[name];
  Object.assign(settings, Object.fromEntries(new URLSearchParams(location.hash.slice(1))));
}

// Steps that follow each other quickly, as in typing or holding a key down, make one entry of the history.
function remember(changes, { amend = false } = {}) {
  Object.assign(settings, changes);
  const address = `#${new URLSearchParams(Object.entries(settings).filter(([, value]) => value !== ""))}`;
  if (address !== location.hash) history[amend ? "replaceState" : "pushState"](null, "", address);
}
