-- The colours of the widgets, and their sizes in points.
return {
  card = "#191c22",
  edge = "#3a404d",
  well = "#0f1115",
  control = "#2c313c",
  hover = "#3b4250",
  fill = "#3767b1",
  accent = "#6aa5ff",
  text = "#e8eaee",
  dim = "#9aa2b1",
  error = "#ff7b72",
  warning = "#f0c05a",

  font_size = 13,
  row = 24,
  gap = 6,
  padding = 12,
  radius = 4,
}
