// Which panes show, and how large they are. style.css arranges them from the body's `data-`.
import { onClick } from "./dialogs";
import { byId } from "./dom";
import { recall, remember } from "./settings";

export type Pane = "code" | "task" | "manual" | "output";

const LEAST_SHARE = 10; // percent
const MOST_SHARE = 80;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -2,
  ArrowUp: -2,
  ArrowRight: 2,
  ArrowDown: 2,
};

const state = document.body.dataset;
const buttons = document.querySelectorAll<HTMLElement>("button[data-pane]");
const phone = matchMedia("(max-width: 800px)");

/** A phone shows one pane under the picture. A wider screen shows them all, but only one guide. */
const isShown = (pane?: string) => pane === (phone.matches ? state.pane : state.guide);

function markButtons(): void {
  for (const button of buttons) button.ariaPressed = String(isShown(button.dataset.pane));
}

export function showPane(pane: Pane): void {
  state.view = "panes";
  state.pane = pane;
  if (pane === "task" || pane === "manual") state.guide = pane;
  markButtons();
}

export function hideGuide(guide: string | undefined): void {
  if (state.guide === guide) state.guide = "";
  if (state.pane === guide) state.pane = "code";
  markButtons();
}

/** For work that can wait until its pane is opened, so that the picture starts sooner. */
export function onShown(element: HTMLElement, listener: () => void): void {
  new ResizeObserver(() => element.clientWidth > 0 && listener()).observe(element);
}

export function showPictureAlone(): void {
  state.view = "picture";
}

for (const button of buttons) {
  const pane = button.dataset.pane as Pane;
  button.onclick = () => (isShown(pane) && !phone.matches ? hideGuide(pane) : showPane(pane));
}
phone.onchange = markButtons;
showPane("code");
onClick("show-code", () => showPane("code"));

// Where full screen is refused, as on an iPhone or in an iframe, the picture fills the page.
async function toggleFullScreen(): Promise<void> {
  try {
    if (document.fullscreenElement) await document.exitFullscreen();
    else await byId("stage").requestFullscreen();
  } catch {
    showPictureAlone();
  }
}

onClick("full-screen", toggleFullScreen);
byId("stage").addEventListener("keydown", (event) => {
  if (event.code !== "F11" || event.repeat) return;
  event.preventDefault();
  void toggleFullScreen();
});

/** A divider sets the share of its parent that the pane before it takes. */
function makeMovable(divider: HTMLElement): void {
  const pane = divider.previousElementSibling as HTMLElement;
  const whole = divider.parentElement as HTMLElement;
  const isUpright = divider.ariaOrientation === "vertical";
  const setShare = (percent: number) => {
    const share = Math.min(Math.max(percent, LEAST_SHARE), MOST_SHARE);
    pane.style.setProperty("--share", `${share}%`);
    divider.ariaValueNow = share.toFixed();
    remember(`${pane.id}-share`, String(share));
  };
  const shareAt = (x: number, y: number) => {
    const { left, top } = pane.getBoundingClientRect();
    return 100 * (isUpright ? (x - left) / whole.clientWidth : (y - top) / whole.clientHeight);
  };
  divider.onpointerdown = (event) => divider.setPointerCapture(event.pointerId);
  divider.onpointermove = (event) => {
    if (divider.hasPointerCapture(event.pointerId)) setShare(shareAt(event.clientX, event.clientY));
  };
  divider.onkeydown = (event) => {
    const { right, bottom } = pane.getBoundingClientRect();
    const step = KEY_STEPS[event.key];
    if (step) setShare(shareAt(right, bottom) + step);
  };
  const share = Number(recall(`${pane.id}-share`));
  if (share) setShare(share);
}

document.querySelectorAll<HTMLElement>(".divider").forEach(makeMovable);
