-- Reads a page of the manual as its code blocks. docs/developing.md has the rules.
local ENDINGS = {
  lua = "lua",
  glsl = "glsl vert frag geom tesc tese comp",
  json = "json",
  sh = "sh",
}

-- "... `name.ext`:" names the block that follows, if such a file would hold its language.
local function file_named_by(lead, language)
  local name, ending = lead:match "`([%w_./-]+%.(%w+))`:$"
  return name and (ENDINGS[language] or ""):find("%f[%w]" .. ending .. "%f[%W]") and name or nil
end

-- A list of sections, one for each heading. A section is a list of blocks.
-- A block has its `language`, `text`, first `line`, the `lead` line before it, and maybe a `file`.
local function read(path)
  local sections, lead, number, block, indent = { {} }, "", 0, nil, nil
  for line in io.lines(path) do
    number = number + 1
    local spaces, language = line:match "^(%s*)```%s*(%S*)"
    if block and spaces then
      block, lead = nil, ""
    elseif block then
      block.text = block.text .. line:sub(indent + 1) .. "\n"
    elseif spaces then
      block, indent = { language = language, text = "", line = number + 1, lead = lead }, #spaces
      block.file = file_named_by(lead, language)
      table.insert(sections[#sections], block)
    elseif line:find "%S" then
      lead = line
      sections[#sections + 1] = line:find "^#+ " and {} or nil
    end
  end
  assert(not block, path .. ": a code block is never closed")
  return sections
end

return read
