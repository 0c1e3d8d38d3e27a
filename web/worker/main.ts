// A worker does one job: it runs a command to its end, or it draws the page's live picture.
import type { ToWorker } from "../messages";
import { Instance } from "./instance";
import { post } from "./post";
import { LiveWindow } from "./window";

// One picture may be drawn while the last is on its way. A hidden page shows none, so all rests.
const MOST_UNSHOWN = 2;

function end(instance: Instance): void {
  post({ kind: "ended", result: instance.result(), lostContext: instance.screen.wasLost });
}

function runLive(instance: Instance, window: LiveWindow): void {
  const alarm = new MessageChannel(); // it rings sooner than a timer can, but after other messages
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isDue = false;
  let isIdle = false;
  let saves = 0;

  function stepSoon(): void {
    if (!isDue) alarm.port2.postMessage(null);
    isDue = true;
  }

  alarm.port1.onmessage = () => {
    isDue = false;
    isIdle = false;
    clearTimeout(timer);
    if (window.unshown >= MOST_UNSHOWN || instance.status !== undefined) return;
    post({ kind: "busy", saves });
    window.linesInStep = 0;
    const seconds = instance.step();
    if (window.hasLoaded) instance.screen.endHeadStart();
    post({ kind: "rested" });
    isIdle = seconds > 0;
    if (instance.status !== undefined) end(instance);
    else if (isIdle) timer = setTimeout(stepSoon, 1000 * seconds);
    else stepSoon();
  };

  self.onmessage = ({ data: message }: MessageEvent<ToWorker>) => {
    if (message.kind === "save") {
      saves++;
      for (const [path, bytes] of message.files) instance.disk.save(path, bytes);
    } else if (message.kind === "event") window.add(message.event);
    else if (message.kind === "resize") window.size = message.size;
    else if (message.kind === "shown") window.unshown--;
    if (message.kind !== "shown" || !isIdle) stepSoon();
  };
  stepSoon();
}

self.onmessage = ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.kind === "run") {
    const instance = new Instance(message.program, message.job, {});
    while (instance.status === undefined) instance.step();
    end(instance);
  } else if (message.kind === "live") {
    const window = new LiveWindow(message.size);
    runLive(new Instance(message.program, message.job, { window }), window);
  }
};
