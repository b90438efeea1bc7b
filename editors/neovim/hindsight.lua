-- Hindsight for Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.

local client_id

local function attach()
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    local config = { name = "hindsight", cmd = { "hindsight", "lsp" } }
    client_id = (vim.lsp.start or vim.lsp.start_client)(config)
  end
  if client_id then
    vim.lsp.buf_attach_client(0, client_id)
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  end
end

-- The library's signatures are inside the server, so going to a definition there asks it for the text.
local function read_library(event)
  local client = vim.lsp.get_client_by_id(client_id)
  local arguments = { "workspace/textDocumentContent", { uri = event.match }, 5000 }
  if vim.fn.has("nvim-0.11") == 1 then
    table.insert(arguments, 1, client)
  end
  local reply = client.request_sync(unpack(arguments))
  vim.api.nvim_buf_set_lines(event.buf, 0, -1, false, vim.split(reply.result.text, "\n"))
  local options = vim.bo[event.buf]
  options.buftype, options.syntax, options.modifiable = "nofile", "ocaml", false
end

local group = vim.api.nvim_create_augroup("hindsight", {})
local function on(events, pattern, callback)
  vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
end
on({ "BufRead", "BufNewFile" }, "*.hml", function() vim.bo.filetype = "ocaml" end)
on("FileType", "ocaml", attach)
on("BufReadCmd", "hindsight://*", read_library)
