// Assimp alone. Prints the seconds that it takes to give a model as triangles; with a second
// argument, also with normals and shared vertices, as a renderer needs it.
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <stdio.h>
#include <uv.h>

int main(int argc, char **argv) {
  unsigned steps = aiProcess_Triangulate;
  if (argc > 2) steps |= aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices;
  uint64_t began = uv_hrtime();
  if (argc < 2 || !aiImportFile(argv[1], steps)) return 1;
  printf("%g\n", (double)(uv_hrtime() - began) / 1e9);
  return 0;
}
