// The vertex stage of a scene's objects.
#include "shadelua/scene/vertex.glsl"

void main() {
  place_vertex();
}
