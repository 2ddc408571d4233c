// Starts the game's sound at the first click or key, as browsers require, and stops it while the tab is hidden.

export function holdSoundUntilPlayed() {
  const contexts = [];
  // The sound library makes its own context and does not hand it out, so it is noted as it is made.
  window.AudioContext = class extends AudioContext {
    constructor(options) {
      super(options);
      contexts.push(this);
    }
  };
  const follow = () => {
    for (const context of contexts.filter(({ state }) => state !== "closed")) {
      if (document.hidden) context.suspend();
      else if (context.state !== "running") context.resume();
    }
  };
  for (const type of ["pointerup", "keydown", "visibilitychange"]) document.addEventListener(type, follow, true);
}
