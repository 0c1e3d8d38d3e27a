// The worker's end of the live picture, for runtime/system/web/window.c.
import { type Bytes, MOVE, type Size, type WindowEvent } from "../messages";
import { post } from "./post";

const MOST_LINES_PER_STEP = 1000; // more would keep the page busy, and nobody could read them

export class LiveWindow {
  readonly events: WindowEvent[] = [];
  /** How many pictures the page has yet to show. */
  unshown = 0;
  linesInStep = 0;
  hasLoaded = false;

  constructor(public size: Size) {}

  add(event: WindowEvent): void {
    if (event[0] === MOVE && this.events.at(-1)?.[0] === MOVE) this.events.pop();
    this.events.push(event);
  }

  show(picture: ImageBitmap | undefined): void {
    if (!picture) return;
    this.unshown++;
    post({ kind: "picture", picture }, picture);
  }

  capture(on: boolean): void {
    post({ kind: "capture", on });
  }

  report(json: string): void {
    this.hasLoaded = true;
    post({ kind: "report", report: JSON.parse(json) });
  }

  print(stream: "stdout" | "stderr", line: Bytes): void {
    if (stream === "stderr" || ++this.linesInStep < MOST_LINES_PER_STEP) {
      post({ kind: "print", stream, text: new TextDecoder().decode(line) });
    } else if (this.linesInStep === MOST_LINES_PER_STEP) {
      post({ kind: "print", stream, text: "... and more lines, which are left out\n" });
    }
  }
}
