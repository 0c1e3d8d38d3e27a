// Turns one of Assimp's meshes into packed, indexed triangles with normals, ready for the GPU.
#pragma once

#include <assimp/mesh.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MESH_POSITION, MESH_NORMAL, MESH_UV, MESH_UV2, MESH_TANGENT, MESH_COLOR, MESH_ATTRIBUTES };

// The floats that each attribute takes for one vertex.
static const size_t MESH_WIDTHS[MESH_ATTRIBUTES] = {3, 3, 2, 2, 4, 4};

typedef struct {
  float *attributes[MESH_ATTRIBUTES]; // NULL where the mesh has none
  uint32_t *indices;
  size_t vertex_count, index_count;
} Mesh;

// Takes over the source's arrays. Every vertex of the result is part of a triangle.
Mesh mesh_convert(struct aiMesh *source, bool is_gltf);
