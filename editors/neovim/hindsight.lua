-- Hindsight for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.

local client_id

local config = {
  name = "hindsight",
  cmd = { "hindsight", "lsp" },
  -- Neovim shows lenses only when it is asked to, so hints give the top-level types.
  init_options = { inlayHints = { topLevel = true } },
  on_attach = function(_, buffer)
    if vim.lsp.inlay_hint then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
  end,
}

local function attach(event)
  -- Neovim gives lexers and parsers OCaml's file type too.
  if event.file:match("%.ml[ly]$") or vim.bo.buftype ~= "" then
    return
  end
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    client_id = (vim.lsp.start or vim.lsp.start_client)(config)
  end
  if client_id then
    vim.lsp.buf_attach_client(0, client_id)
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo.expandtab, vim.bo.shiftwidth = true, 2
  end
end

local group = vim.api.nvim_create_augroup("hindsight", {})
local function on(events, pattern, callback)
  vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
end
on({ "BufRead", "BufNewFile" }, "*.hml", function() vim.bo.filetype = "ocaml" end)
on("FileType", "ocaml", attach)
