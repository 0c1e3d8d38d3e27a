-- A frame's shaders include the same files again and again, so what is found in a piece of text is
-- remembered.

local MOST_BYTES = 1 << 20 -- of text, after which it all is forgotten

---@generic T
---@param read fun(text: string): T whose result depends on the text alone, and is never changed
---@return fun(text: string): T
local function memoize(read)
  local results, bytes = {}, 0
  return function(text)
    if not results[text] then
      if bytes > MOST_BYTES then
        results, bytes = {}, 0
      end
      results[text], bytes = read(text), bytes + #text
    end
    return results[text]
  end
end

return memoize
