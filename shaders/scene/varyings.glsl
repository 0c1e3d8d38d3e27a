// What a scene's vertex stage hands to its fragment stage. VARYING is `out` or `in`.
VARYING vec3 world_position;
VARYING vec3 world_normal;
VARYING vec4 world_tangent;
VARYING vec2 map_uv1;
VARYING vec2 map_uv2;
VARYING vec4 base_color; // with the opacity
flat VARYING vec4 factors; // roughness, metallic, specular, alpha cutoff
flat VARYING vec3 emissive_factor;
flat VARYING vec2 map_strengths; // of the normal map and the occlusion map
