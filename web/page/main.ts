// The playground. A page from `-o page.html` is the same, with one project and no gallery.
import "./ui/dom";
import "./editor/files";
import "./ui/checks";
import "./ui/gallery";
import "./ui/guide";
import "./ui/share";
import { makeApi } from "./api";
import { examples, ownProject } from "./project/catalogue";
import { builtIns, commit, project } from "./project/current";
import { isKept } from "./ui/keeper";
import { firstProject, openAtStart } from "./ui/opening";
import { showPictureAlone } from "./ui/panes";
import { environment, ready } from "./ui/picture";

async function readBuiltIns(): Promise<void> {
  for (const [path, bytes] of (await loader.program).program.builtIns) {
    const name = path.replace(/^(lua\/shadelua|shaders)\//, "");
    if (name !== path) builtIns.set(name, bytes);
  }
}

// The task of a handout brings the panes back.
if (ownProject) showPictureAlone();

// If the program cannot load, the picture says why, and the files can still be edited.
const opened = readBuiltIns().then(openAtStart, openAtStart);

export const api = makeApi({
  ready,
  own() {
    const { files } = project.source ? project : firstProject();
    return { files: new Map([...examples, ...files]), environment: environment() };
  },
  async save(files) {
    await opened;
    commit(files);
    await isKept();
  },
});
