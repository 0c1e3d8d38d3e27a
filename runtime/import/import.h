// The model importer. It runs as a child process, because Assimp can abort or hang on a bad file.
#pragma once

// The arguments are PATH [ROOT...], with PATH in argv[0]. Given roots, only files under them open.
// Writes one line of JSON to standard output, then the binary blobs that it refers to, and ends the
// process with status 0, even if all that the line reports is an error. Returns only on failure.
int import_main(int argc, char **argv);
