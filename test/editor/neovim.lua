-- Works through the open file as a user would, and prints what it saw as JSON.
local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), 'still waiting for ' .. what)
end

local function ask(method, params)
  local _, reply = next(assert(vim.lsp.buf_request_sync(0, method, params, 30000)))
  return reply.result
end

local function alarms()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
end

local function sitting()
  local seen = {}
  wait_for('the alarm', function() return #alarms() > 0 end)
  local alarm = alarms()[1]
  seen.underlined = vim.api.nvim_buf_get_lines(0, alarm.lnum, alarm.lnum + 1, true)[1]:sub(alarm.col + 1, alarm.end_col)
  vim.api.nvim_win_set_cursor(0, { alarm.lnum + 1, alarm.col })
  seen.hover = ask('textDocument/hover', vim.lsp.util.make_position_params(0, 'utf-16')).contents.value

  vim.lsp.codelens.refresh()
  wait_for('the lenses', function() return #vim.lsp.codelens.get(0) > 0 end)
  seen.lenses = vim.tbl_map(function(lens) return lens.command.title end, vim.lsp.codelens.get(0))

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  wait_for('the alarm to go', function() return #alarms() == 0 end)
  seen.text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
  return seen
end

local succeeded, outcome = pcall(sitting)
io.stdout:write(vim.fn.json_encode(succeeded and outcome or { failure = outcome }))
vim.cmd('qall!')
