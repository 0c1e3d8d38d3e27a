// Colour spaces and colour differences, under the D65 white. lua/shadelua/color.lua is its twin.
// Nothing is clamped, so a colour outside the sRGB gamut survives a round trip.

const vec3 D65_WHITE = vec3(0.95047, 1.0, 1.08883);

// Below it a line replaces the cube root, whose slope is infinite at black.
const float LAB_KNEE = 6.0 / 29.0;

// The Y of a linear colour.
float luminance(vec3 rgb) {
  return dot(rgb, vec3(0.2126729, 0.7151521, 0.0721750));
}

// Here and below, max() keeps the branch not taken from pow() of a negative, which is undefined.
vec3 srgb_to_linear(vec3 srgb) {
  vec3 curve = pow((max(srgb, 0.0) + 0.055) / 1.055, vec3(2.4));
  return mix(curve, srgb / 12.92, lessThanEqual(srgb, vec3(0.04045)));
}

vec3 linear_to_srgb(vec3 rgb) {
  vec3 curve = 1.055 * pow(max(rgb, 0.0), vec3(1.0 / 2.4)) - 0.055;
  return mix(curve, rgb * 12.92, lessThanEqual(rgb, vec3(0.0031308)));
}

// With the vector on the left, each line of these two matrices is a row, as in print.
vec3 linear_to_xyz(vec3 rgb) {
  return rgb * mat3(0.4124564, 0.3575761, 0.1804375,
                    0.2126729, 0.7151521, 0.0721750,
                    0.0193339, 0.1191920, 0.9503041);
}

vec3 xyz_to_linear(vec3 xyz) {
  return xyz * mat3( 3.2404542, -1.5371385, -0.4985314,
                    -0.9692660,  1.8760108,  0.0415560,
                     0.0556434, -0.2040259,  1.0572252);
}

vec3 xyz_to_lab(vec3 xyz) {
  vec3 t = xyz / D65_WHITE;
  vec3 line = t / (3.0 * LAB_KNEE * LAB_KNEE) + 4.0 / 29.0;
  vec3 root = pow(max(t, 0.0), vec3(1.0 / 3.0));
  vec3 f = mix(line, root, greaterThan(line, vec3(LAB_KNEE)));
  return vec3(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z));
}

vec3 lab_to_xyz(vec3 lab) {
  vec3 f = (lab.x + 16.0) / 116.0 + vec3(lab.y / 500.0, 0.0, -lab.z / 200.0);
  vec3 line = (f - 4.0 / 29.0) * 3.0 * LAB_KNEE * LAB_KNEE;
  return D65_WHITE * mix(line, f * f * f, greaterThan(f, vec3(LAB_KNEE)));
}

vec3 srgb_to_xyz(vec3 srgb) { return linear_to_xyz(srgb_to_linear(srgb)); }
vec3 srgb_to_lab(vec3 srgb) { return xyz_to_lab(srgb_to_xyz(srgb)); }
vec3 linear_to_lab(vec3 rgb) { return xyz_to_lab(linear_to_xyz(rgb)); }
vec3 xyz_to_srgb(vec3 xyz) { return linear_to_srgb(xyz_to_linear(xyz)); }
vec3 lab_to_linear(vec3 lab) { return xyz_to_linear(lab_to_xyz(lab)); }
vec3 lab_to_srgb(vec3 lab) { return xyz_to_srgb(lab_to_xyz(lab)); }

// The CIE 1976 colour difference.
float delta_e76(vec3 lab1, vec3 lab2) {
  return distance(lab1, lab2);
}

// Rises from 0 for greys to 1 for vivid colours.
float ciede2000_vividness(float chroma) {
  float power = pow(chroma / 25.0, 7.0);
  return sqrt(power / (power + 1.0));
}

// In degrees. atan(0, 0) is undefined; a grey's hue can be anything, as its delta_h is 0.
float ciede2000_hue(vec2 ab) {
  return ab == vec2(0.0) ? 0.0 : mod(degrees(atan(ab.y, ab.x)), 360.0);
}

// The CIEDE2000 colour difference, with kL = kC = kH = 1. About 1 is just noticeable.
float delta_e(vec3 lab1, vec3 lab2) {
  float stretch = 1.5 - 0.5 * ciede2000_vividness((length(lab1.yz) + length(lab2.yz)) / 2.0);
  vec2 ab1 = vec2(lab1.y * stretch, lab1.z), ab2 = vec2(lab2.y * stretch, lab2.z);
  float c1 = length(ab1), c2 = length(ab2);
  float h1 = ciede2000_hue(ab1), h2 = ciede2000_hue(ab2);

  // The short way round. The formula jumps at opposite hues; the margin keeps rounding from
  // choosing the side.
  float hue_step = h2 - h1;
  if (abs(hue_step) > 180.0002) hue_step -= 360.0 * sign(hue_step);
  float hue = mod(h1 + hue_step / 2.0, 360.0);
  float hue_weight = 1.0 - 0.17 * cos(radians(hue - 30.0))
                         + 0.24 * cos(radians(2.0 * hue))
                         + 0.32 * cos(radians(3.0 * hue + 6.0))
                         - 0.20 * cos(radians(4.0 * hue - 63.0));

  float chroma = (c1 + c2) / 2.0;
  float from_middle_grey = (lab1.x + lab2.x) / 2.0 - 50.0;
  float squared = from_middle_grey * from_middle_grey;
  float delta_l = (lab2.x - lab1.x) / (1.0 + 0.015 * squared / sqrt(20.0 + squared));
  float delta_c = (c2 - c1) / (1.0 + 0.045 * chroma);
  float delta_h = 2.0 * sqrt(c1 * c2) * sin(radians(hue_step / 2.0))
                  / (1.0 + 0.015 * chroma * hue_weight);

  // Among the blues, around 275 degrees, differences of chroma and of hue interact.
  float from_blue = (hue - 275.0) / 25.0;
  float angle = radians(60.0 * exp(-from_blue * from_blue));
  float rotation = -2.0 * ciede2000_vividness(chroma) * sin(angle);
  vec3 delta = vec3(delta_l, delta_c, delta_h);
  return sqrt(dot(delta, delta) + rotation * delta_c * delta_h);
}
