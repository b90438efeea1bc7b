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
  vim.cmd("edit")
  assert(vim.fn.search("succ : int") > 0, "the library's file is empty when it is read again")

  -- Mending one file mends another, which is in no window.
  vim.cmd("tabedit user.ml")
  local user = vim.api.nvim_get_current_buf()
  assert(vim.wait(30000, function() return #vim.diagnostic.get(user) > 0 end), "a second tab has no diagnostic")
  vim.cmd("edit lib.ml")
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { "let size =", "1" })
  assert(vim.wait(30000, function() return #vim.diagnostic.get(user) == 0 end), "a mended error stayed")

  local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, 30000) end
  format({ timeout_ms = 30000 })
  assert(vim.fn.getline(2) == "  1", vim.fn.getline(2))
  assert(not vim.lsp.inlay_hint or vim.wait(30000, function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end), "no hint came")

  vim.cmd("edit! lexer.mll")
  assert(next((vim.lsp.get_clients or function() return vim.lsp.buf_get_clients(0) end)({ bufnr = 0 })) == nil, "a lexer is checked")
end

local passed, reason = pcall(test)
print(passed and ("Neovim 0.%d: ok\n"):format(vim.version().minor) or reason)
vim.cmd(passed and "qall!" or "cquit")
