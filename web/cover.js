// The picture that covers the game while it loads, or when it cannot run.

const element = (id) => document.getElementById(id);

function showOnly(section) {
  for (const id of ["loading", "failure", "unsupported"]) element(id).hidden = id !== section;
  element("cover").className = "dim";
}

export function showProgress(phase, share) {
  element("phase").textContent = phase;
  document.querySelector("progress").value = share;
}

export function liftCover() {
  if (element("loading").hidden) return;
  showProgress("", 1);
  element("cover").className = "lifted";
}

// Only the first failure is shown, since later ones follow from it.
export function showFailure(message) {
  if (!element("failure").hidden) return;
  element("cause").textContent = message;
  element("again").onclick = () => location.reload();
  showOnly("failure");
  document.exitPointerLock?.();
}

export function showUnsupported() {
  element("insecure").hidden = isSecureContext;
  showOnly("unsupported");
}
