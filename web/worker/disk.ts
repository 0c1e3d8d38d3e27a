// The files of one instance of the runtime, which Emscripten keeps in memory.
import type { Bytes, Files } from "../messages";

/** The part of Emscripten's `FS` that is used here. */
export interface FileSystem {
  mkdirTree(path: string): void;
  chdir(path: string): void;
  readdir(path: string): string[];
  readFile(path: string): Bytes;
  writeFile(path: string, bytes: Bytes, options?: { canOwn: boolean }): void;
  unlink(path: string): void;
  utime(path: string, accessed: number, modified: number): void;
  stat(path: string): { mode: number; mtime: Date };
  isDir(mode: number): boolean;
  analyzePath(path: string): { exists: boolean; path: string };
}

// The project's folder is deep, so that paths which start with ../ have somewhere to go.
const TOP = "/work";
const DEPTH = 12;
const PROJECT = `${TOP}${"/outer".repeat(DEPTH)}/project`;

export class Disk {
  constructor(
    private readonly system: FileSystem,
    builtIns: Files,
    files: Files,
  ) {
    system.mkdirTree("/shadelua/examples");
    system.mkdirTree(PROJECT);
    system.chdir(PROJECT);
    this.addOld(builtIns, "/shadelua", true);
    this.addOld(files, PROJECT, false);
  }

  /** A file from before the run has the time 0, which tells it from those that the run writes. */
  private addOld(files: Files, start: string, isShared: boolean): void {
    const made = new Set<string>();
    for (const [path, bytes] of files) {
      const full = path.startsWith("/") ? path : `${start}/${path}`;
      const folder = full.slice(0, full.lastIndexOf("/"));
      if (!made.has(folder)) this.system.mkdirTree(folder);
      made.add(folder);
      if (full.endsWith("/")) continue; // an empty folder
      this.system.writeFile(full, bytes, { canOwn: isShared });
      this.system.utime(full, 0, 0);
    }
  }

  /** With no bytes, it deletes the file. */
  save(path: string, bytes: Bytes | undefined): void {
    if (this.system.analyzePath(path).exists) this.system.unlink(path);
    if (bytes) this.addOld(new Map([[path, bytes]]), PROJECT, false);
  }

  /** Takes over what a child has written. */
  add(files: Files): void {
    for (const [path, bytes] of files) {
      this.save(path, bytes);
      this.system.utime(path, Date.now(), Date.now());
    }
  }

  read(path: string): Bytes {
    return this.system.readFile(path);
  }

  /** The path of a file from the project's folder, however it was spelled. */
  nameOf(path: string): string {
    const full = this.system.analyzePath(path).path;
    let folder = PROJECT;
    let way = "";
    while (folder !== "" && !full.startsWith(`${folder}/`)) {
      folder = folder.slice(0, folder.lastIndexOf("/"));
      way += "../";
    }
    return folder === "" ? full : way + full.slice(folder.length + 1);
  }

  /** Every file but the built-in ones; or only those that have been written since the start. */
  list(which: "all" | "written"): Files {
    const found: Files = new Map();
    const visit = (path: string): void => {
      const { mode, mtime } = this.system.stat(path);
      if (!this.system.isDir(mode)) {
        if (which === "all" || mtime.getTime() > 0) found.set(this.nameOf(path), this.read(path));
        return;
      }
      const names = this.system.readdir(path).filter((name) => name !== "." && name !== "..");
      if (which === "all" && names.length === 0) found.set(`${path}/`, new Uint8Array());
      for (const name of names) visit(`${path}/${name}`);
    };
    visit(TOP);
    visit("/tmp");
    return found;
  }
}
