// The model importer. It runs as a child process, because Assimp can abort or hang on a bad file.
#pragma once

// The arguments are PATH [ROOT...], with PATH in argv[0]. Given roots, only files under them open.
// Writes one line of JSON to standard output, then the binary blobs that it refers to. Returns an
// exit status, which is 0 whenever that line was written, even if all it reports is an error.
int import_main(int argc, char **argv);
