-- A monospaced ASCII font of pen strokes, for systems that have no other.

-- A stroke is a run of points, each two digits: x from 0 to 4, then y from 0 to 9. The baseline is
-- at y = 2, small letters reach 6 and capitals 8.
local OUTLINES = [[
! 2824 2222|" 1817 3837|# 1713 3733 0646 0444|$ 4717061535443303 2822
% 0248 0818170708 3343423233|& 4206071828372604031222 2244|' 2826|( 39272331|) 19272311
* 2723 0644 0446|+ 2723 0545|, 232211|- 1535|. 2223|/ 0248|0 120307183847433212 1436
1 172822 1232|2 07183847460242|3 07183847463525 354443321203|4 32380444|5 480806364543321203
6 38180703123243443505|7 084812|8 15060718384746351504031232434435|9 12324347381807061545
: 2625 2223|; 2625 232211|< 470543|= 0646 0444|> 074503|? 07183847462524 2222
@ 4212030718384744242646|A 0205284542 0444|B 02083847463505 3544433202|C 4738180703123243
D 02082846442202|E 48080242 0535|F 480802 0535|G 47381807031232434525|H 0208 4248 0545
I 1838 2822 1232|J 284843321203|K 0208 481505 1542|L 080242|M 0208254842|N 02084248
O 120307183847433212|P 02083847463505|Q 120307183847433212 2341|R 02083847463505 2542
S 473818070615354443321203|T 0848 2822|U 080312324348|V 082248|W 0812253248|X 0248 0842
Y 082548 2522|Z 08480242|[ 39191131|\ 0842|] 19393111|^ 062846|_ 0141|` 1827
a 16364542 441403123243|b 0802324345361605|c 4616050312 1242|d 4842120305163645
e 04444536160503 031242|f 48281712 0636|g 4641301001 461605031242|h 0802 05163645 4542
i 162622 1232 2828|j 2636312010 3838|k 0802 461404 1442|l 1828233242|m 0206 06162522 25364542
n 0206 05163645 4542|o 120305163645433212|p 0006364543321203|q 4046160503123243|r 1216 15263645
s 4616051434433202|t 18132242 0636|u 0603123243 4642|v 062246|w 0612243246|x 0246 0642
y 0622 46221000|z 06460242|{ 39282615242231|} 19282635242211|~ 05163445]]

local MISSING = "0208484202"
local ADVANCE, STEP_X, STEP_Y, PEN = 0.62, 0.1, 0.115, 0.085 -- in ems

local outlines = { [(" "):byte()] = "", [("|"):byte()] = "2921" }
for character, outline in OUTLINES:gmatch "([^|\n]) ([%d ]+)" do
  outlines[character:byte()] = outline
end

local function round(x)
  return math.floor(x + 0.5)
end

-- The ends are put where a stroke covers whole pixels, which keeps small text sharp.
local function segments_of(outline, size, pen)
  local segments = {}
  for stroke in outline:gmatch "%d+" do
    local last_x, last_y
    for column, row in stroke:gmatch "(%d)(%d)" do
      local x = round(tonumber(column) * STEP_X * size) + pen / 2
      local y = round((tonumber(row) - 2) * STEP_Y * size) + pen / 2
      segments[#segments + 1] = last_x and { last_x, last_y, x - last_x, y - last_y }
      last_x, last_y = x, y
    end
  end
  return segments
end

local function distance(segments, x, y)
  local least = math.huge
  for _, segment in ipairs(segments) do
    local px, py, dx, dy = x - segment[1], y - segment[2], segment[3], segment[4]
    local t = math.max(0, math.min((px * dx + py * dy) / math.max(dx * dx + dy * dy, 1), 1))
    least = math.min(least, (px - t * dx) ^ 2 + (py - t * dy) ^ 2)
  end
  return math.sqrt(least)
end

---@param code integer
---@param size number pixels to the em
---@return sl.Glyph
local function stroke_glyph(code, size)
  local pen = math.max(round(PEN * size), 1)
  local segments = segments_of(outlines[code] or MISSING, size, pen)
  local width, top = round(4 * STEP_X * size) + pen, round(7 * STEP_Y * size) + pen
  local bottom, bytes = round(-2 * STEP_Y * size), {}
  for y = top - 0.5, bottom, -1 do
    for x = 0.5, width do
      local coverage = math.max(0, math.min(pen / 2 + 0.5 - distance(segments, x, y), 1))
      bytes[#bytes + 1] = string.char(round(255 * coverage))
    end
  end
  local advance = math.max(round(ADVANCE * size), width + 1)
  return {
    coverage = table.concat(bytes),
    width = width,
    height = top - bottom,
    left = (advance - width) // 2,
    top = top,
    advance = advance,
  }
end

return stroke_glyph
