// Completion and hover help. That for `sl.` comes from the library's annotations: its functions by
// way of docs/reference.md, which is made from them, and its other fields directly.
import { type CompletionContext, completeAnyWord } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import reference from "../../../docs/reference.md";
import { textOf } from "../pieces";
import { make } from "../ui/dom";
import glslHelp from "./glsl.txt";
import { GLSL, GLSL_KEYWORDS, GLSL_TYPES, highlight, LUA } from "./languages";

interface Help {
  signature: string;
  text: string;
}

/** By their whole names, such as "sl.post.bloom"; a method's is like ":draw". */
const luaNames = new Map<string, Help[]>();
const glslNames = new Map<string, Help[]>();

function add(names: Map<string, Help[]>, name: string, signature: string, text: string): void {
  names.set(name, [...(names.get(name) ?? []), { signature, text: text.replaceAll("`", "") }]);
}

for (const [, name = "", signature = "", text = ""] of reference.matchAll(
  /^### (\S+)\n\n((?: {4}.*\n)+)((?:(?!#).*\n)*)/gm,
)) {
  add(luaNames, name.replace(/^\w+:/, ":"), signature.replace(/^ {4}/gm, "").trim(), text.trim());
}

for (const [, signature = "", text = ""] of glslHelp.matchAll(/^(\w.*?) \| (.*)/gm)) {
  add(glslNames, signature.match(/(\w+)(\(|\[|$)/)?.[1] ?? "", signature, text);
}

/** The fields of `sl` and of its modules, such as `sl.input.mouse`. */
async function readFields(): Promise<void> {
  for (const [path, bytes] of (await loader.program).program.builtIns) {
    if (!/^lua\/(meta|shadelua\/(\w+\/)?\w+\.lua)/.test(path)) continue;
    const classes = textOf(bytes).matchAll(
      /^---@class (sl(?:\.[a-z_]+)?)(?::.*)?\n((?:---.*\n)*)/gm,
    );
    for (const [, owner, fields = ""] of classes) {
      for (const [, field, type, text = ""] of fields.matchAll(/@field (\w+) (\S+) ?(.*)/g)) {
        const name = `${owner}.${field}`;
        if (!luaNames.has(name)) add(luaNames, name, `${name}: ${type}`, text);
      }
    }
  }
}

let fieldsAreRead: Promise<void> | undefined;

function describe(helps: Help[], path: string): HTMLElement {
  const parts = helps.flatMap(({ signature, text }) => [
    make("code", {}, ...highlight(signature, path)),
    make("p", {}, text),
  ]);
  return make("div", { className: "help" }, ...parts);
}

/** GLSL is also written in Lua's long strings. */
function languageAt(state: EditorState, position: number) {
  const token = syntaxTree(state).resolveInner(position, -1).name;
  if (token === "comment") return undefined;
  if (!LUA.isActiveAt(state, position)) return GLSL.isActiveAt(state, position) ? GLSL : undefined;
  const before = state.sliceDoc(0, position);
  if (before.lastIndexOf("[[") > before.lastIndexOf("]]")) return GLSL;
  return token === "string" ? undefined : LUA;
}

/** Scripts often write `local post = sl.post`, so "post.bloom" is taken for "sl.post.bloom". */
function wholeName(typed: string): string {
  if (typed.includes(":")) return typed.slice(typed.lastIndexOf(":"));
  return typed.startsWith("sl.") ? typed : `sl.${typed}`;
}

function optionsFrom(names: Map<string, Help[]>, owner: string, path: string) {
  const members = [...names].filter(
    ([name]) => name.startsWith(owner) && !name.includes(".", owner.length),
  );
  return members.map(([name, helps]) => ({
    label: name.slice(owner.length),
    type: helps[0]?.signature.includes("(") ? "function" : "variable",
    info: () => describe(helps, path),
  }));
}

export async function complete(context: CompletionContext) {
  const language = languageAt(context.state, context.pos);
  const word = context.matchBefore(/\w*/);
  if (!language || !word || /^\d/.test(word.text)) return null;
  const owner = context.matchBefore(/[\w.]*[\w)][.:]\w*/)?.text.replace(/\w*$/, "");
  const result = { from: word.from, validFor: /^\w*$/ };
  if (language === LUA && owner) {
    fieldsAreRead ??= readFields();
    await fieldsAreRead;
    const options = optionsFrom(luaNames, wholeName(owner), ".lua");
    if (options.length > 0) return { ...result, options };
  }
  // Enter should end a line after `end` or `.xy`, so other words are offered only when asked for.
  if (!context.explicit && (language === LUA || owner || word.text.length < 2)) return null;
  const ownWords = (await completeAnyWord(context))?.options ?? [];
  if (language === LUA) return { ...result, options: ownWords };
  const options = [
    ...ownWords,
    ...optionsFrom(glslNames, "", ".glsl"),
    ...GLSL_TYPES.map((label) => ({ label, type: "type" })),
    ...GLSL_KEYWORDS.map((label) => ({ label, type: "keyword" })),
  ];
  return { ...result, options: [...new Map(options.map((one) => [one.label, one])).values()] };
}

export const hoverHelp = hoverTooltip(async ({ state }, position) => {
  const word = state.wordAt(position);
  const language = word && languageAt(state, word.to);
  if (!language) return null;
  fieldsAreRead ??= readFields();
  await fieldsAreRead;
  const line = state.sliceDoc(Math.max(word.to - 100, 0), word.to);
  const typed = line.match(/[\w.:]+$/)?.[0] ?? "";
  const helps = language === LUA ? luaNames.get(wholeName(typed)) : glslNames.get(typed);
  if (!helps || (language === LUA && !/[.:]/.test(typed))) return null;
  const create = () => ({ dom: describe(helps, language === LUA ? ".lua" : ".glsl") });
  return { pos: word.from, end: word.to, create };
});
