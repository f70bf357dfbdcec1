-- What a user does in Neovim, with the set-up from docs/editors.md. It writes what it saw as JSON.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(120000, condition, 20), "gave up waiting for " .. what)
end

local function wait_for_errors(count)
  wait_for(count .. " errors", function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)[1]
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

local function go_to(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function ask(method)
  local params = vim.lsp.util.make_position_params()
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, 120000)))
  return response.result
end

local function session()
  vim.cmd("edit a.qls")
  local problem = wait_for_errors(1)
  seen.code = problem.code
  seen.squiggle = line(problem.lnum + 1):sub(problem.col + 1, problem.end_col)

  go_to(4, "b)")
  seen.hover = ask("textDocument/hover").contents.value
  go_to(3, "l1")
  seen.completions = vim.tbl_map(function(item) return item.label end, ask("textDocument/completion").items)

  go_to(4, "𝜓,")
  vim.lsp.buf.rename("psi")
  wait_for("the rename", function() return line(4):find("psi") end)
  vim.cmd("3s/l1/l3/")
  wait_for_errors(0)
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") .. "\n"

  vim.cmd("write | edit graph.txt")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "l0 l1", "l0 nowhere" })
  seen.graph_code = wait_for_errors(1).code
end

local ok, failure = pcall(session)
seen.failure = not ok and failure or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
