-- Run by ../test.sh, with a file open whose second line has a type error.

local function test()
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostic came")
  local diagnostic = vim.diagnostic.get(0)[1]
  assert(diagnostic.code == "type-mismatch" and diagnostic.lnum == 1, vim.inspect(diagnostic))

  local buffer = vim.api.nvim_get_current_buf()
  vim.api.nvim_win_set_cursor(0, { 1, 4 })
  vim.lsp.buf.hover()
  assert(vim.wait(30000, function() return #vim.api.nvim_list_wins() > 1 end), "no hover came")
  local window = vim.api.nvim_list_wins()[2]
  local hover = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false))
  assert(hover:find("next : int -> int", 1, true), hover)

  vim.api.nvim_win_set_cursor(0, { 1, 14 })
  vim.lsp.buf.definition()
  assert(vim.wait(30000, function() return vim.api.nvim_get_current_buf() ~= buffer end), "no jump came")
  assert(vim.api.nvim_get_current_line():find("succ : int -> int", 1, true), vim.api.nvim_get_current_line())
end

local passed, reason = pcall(test)
print(passed and "Neovim: ok\n" or reason)
vim.cmd(passed and "qall!" or "cquit")
