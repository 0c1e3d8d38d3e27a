#!/usr/bin/env bash
# build.sh PREFIX WASM OUT makes the pieces of a page in OUT/pieces, and the playground from them.
# PREFIX holds the libraries' fonts and licences, and WASM what Emscripten has built.
set -euo pipefail

WEB=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
PREFIX=$1 WASM=$2 OUT=$3
STAGE=$OUT/stage

# bundle SOURCE NAME [OPTION...]
bundle() {
  "$WEB/node_modules/.bin/esbuild" "$WEB/$1" --bundle --minify --target=es2022 --log-level=warning \
    --loader:.{css,html,md,txt}=text --outfile="$STAGE/$2" "${@:3}"
}

# piece NAME PATH... prints an element that holds these files of the stage. page/pieces.ts reads it.
piece() {
  printf '<script type="text/plain" id="piece-%s">' "$1"
  (cd "$STAGE" && zip -0 --quiet --recurse-paths --no-dir-entries -X "$1.zip" "${@:2}")
  gzip -9 <"$STAGE/$1.zip" | base64 -w 0 # as a whole, which is a fifth smaller than file by file
  printf '</script>\n'
}

# The licences of the libraries in C, and of the packages that are bundled.
gather_licences() {
  cp -R "$PREFIX/licences" "$STAGE"
  cp "$WEB/../LICENSE" "$STAGE/licences/shadelua.txt"
  local folder
  for folder in $(cd "$WEB" && npm ls --omit=dev --all --parseable | sed -n 's|.*/node_modules/||p'); do
    cat "$WEB/node_modules/$folder"/LICEN[CS]E* >"$STAGE/licences/${folder//\//-}.txt"
  done
}

# The manual, with its pictures as small WebP files. The playground's gallery shows them too.
gather_manual() {
  mkdir -p "$STAGE"/docs/images/tutorial
  cp "$WEB"/../docs/*.md "$STAGE/docs"
  local picture
  for picture in $(cd "$WEB/.." && find docs/images -name '*.jpg'); do
    cwebp -quiet -q 70 -m 2 -resize 560 0 "$WEB/../$picture" -o "$STAGE/${picture%.jpg}.webp"
  done
}

rm -rf "$STAGE" && mkdir -p "$STAGE" "$OUT/pieces"
cp -R "$WEB"/../{lua,shaders,examples} "$PREFIX/trimmed/fonts" "$WASM"/*.{js,wasm} "$STAGE"
gather_licences
gather_manual
bundle worker/main.ts worker.js
bundle page/main.ts page.js --global-name=page
bundle page/loader.ts loader.js

{
  cat "$WEB/page/page.html"
  printf '<script type="module">%s</script>\n' "$(<"$STAGE/loader.js")"
  piece page page.js
  piece runtime runtime.wasm runtime.js worker.js
  piece built-ins lua shaders fonts
  piece licences licences
} >"$OUT/pieces/page.html"

for file in "$STAGE"/decoder-*.wasm; do
  name=$(basename "$file" .wasm)
  piece "$name" "$name.wasm" >"$OUT/pieces/$name.html"
done

{
  cat "$OUT"/pieces/{page,decoder-*}.html
  piece examples examples
  piece manual docs
} >"$OUT/index.html"
rm -r "$STAGE"
