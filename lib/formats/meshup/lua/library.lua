-- The parts of Lua 5.1's library that 5.3 lacks, and read-only stand-ins for those that reach the machine.
local host = ...

_VERSION = "Lua 5.1"
unpack = table.unpack
string.dump = nil
math.mod = math.fmod
math.atan2 = math.atan
math.randomseed(1)

local log, exp, floor, abs, atan = math.log, math.exp, math.floor, math.abs, math.atan
function math.atan(x) return atan(x) end
function math.pow(x, y) return x ^ y end
function math.log(x) return log(x) end
function math.log10(x) return log(x, 10) end
function math.ldexp(m, e) return m * 2 ^ e end
function math.sinh(x) return (exp(x) - exp(-x)) / 2 end
function math.cosh(x) return (exp(x) + exp(-x)) / 2 end
function math.tanh(x) return 1 - 2 / (exp(2 * x) + 1) end
function math.frexp(x)
  if x == 0 then return 0, 0 end
  local e = floor(log(abs(x), 2)) + 1
  if abs(x) / 2 ^ e < 0.5 then e = e - 1 end
  return x / 2 ^ e, e
end

-- In 5.1 an empty match may follow another match directly, and "^" is no anchor here.
local find, sub = string.find, string.sub
function string.gmatch(text, pattern)
  local at = 1
  if sub(pattern, 1, 1) == "^" then pattern = "%" .. pattern end
  local function advance(first, last, ...)
    if not first then return nil end
    at = last < first and first + 1 or last + 1
    if ... then return ... end
    return sub(text, first, last)
  end
  return function() return advance(find(text, pattern, at)) end
end
string.gfind = string.gmatch

-- fengari's %e and %g are not C's, so those numbers are spelt here and passed on as strings.
local format, gsub = string.format, string.gsub
function string.format(form, ...)
  local values, count, index = { ... }, select("#", ...), 0
  form = gsub(form, "%%([-+ #0]*)(%d?%d?)(%.?%d?%d?)(.)", function(flags, width, precision, kind)
    if kind ~= "%" then index = index + 1 end
    if not find(kind, "[eEgG]") then return nil end
    local text = host[kind:lower()](values[index], precision == "" and 6 or tonumber(sub(precision, 2)) or 0)
    local sign = text:match("^-") or flags:match("%+") or flags:match(" ") or ""
    text = gsub(kind == kind:upper() and text:upper() or text, "^-", "")
    local zeros = find(flags, "0") and not find(flags, "-", 1, true) and (tonumber(width) or 0) - #sign - #text or 0
    values[index] = sign .. ("0"):rep(zeros) .. text
    return "%" .. (flags:match("%-") or "") .. width .. "s"
  end)
  return format(form, table.unpack(values, 1, count))
end

function table.getn(t) return #t end
function table.maxn(t)
  local most = 0
  for key in pairs(t) do
    if type(key) == "number" and key > most then most = key end
  end
  return most
end
local function each(iterate)
  return function(t, visit)
    for key, value in iterate(t) do
      local result = visit(key, value)
      if result ~= nil then return result end
    end
  end
end
table.foreach, table.foreachi = each(pairs), each(ipairs)

-- 5.1 takes any position, where 5.3 refuses one outside the list.
local insert, remove = table.insert, table.remove
function table.insert(t, ...)
  local position, value = ...
  if select("#", ...) == 2 and position > #t then t[position] = value else insert(t, ...) end
end
function table.remove(t, position)
  position = position or #t
  if position >= 1 and position <= #t then return remove(t, position) end
end

function collectgarbage() return 0 end
gcinfo = collectgarbage

function print(...)
  local words = { ... }
  for i = 1, select("#", ...) do words[i] = tostring(words[i]) end
  host.write(table.concat(words, "\t") .. "\n")
end

local function refuse(name)
  return function() error(name .. " is not allowed: a model can only compute, and read files beside it.", 2) end
end

getfenv, setfenv = host.getfenv, host.setfenv
function loadstring(source, name) return host.compile(source, name and "=" .. name or "=(string)") end
function load(reader, name)
  if type(reader) == "string" then return loadstring(reader, name) end
  local pieces = {}
  for piece in reader do
    if piece == "" then break end
    pieces[#pieces + 1] = piece
  end
  return loadstring(table.concat(pieces), name)
end
function loadfile(path)
  local text, name = host.read(path)
  if not text then return nil, name end
  return host.compile(text, "@" .. name)
end
function dofile(path)
  local chunk, problem = loadfile(path)
  if not chunk then error(problem, 2) end
  return chunk()
end

local File = {}
File.__index = File
local FORMATS = { n = "^%s*([-+]?[%d.]+[eE]?[-+]?%d*)()", l = "^([^\n]*)\n?()", a = "^(.*)()" }
function File:read(format, ...)
  local kind = type(format) == "number" and "count" or (format or "*l"):match("%a")
  local value, after
  if self.at > #self.text and kind ~= "a" then return nil end
  if kind == "count" then
    value, after = self.text:sub(self.at, self.at + format - 1), self.at + format
  else
    value, after = self.text:match(FORMATS[kind], self.at)
  end
  self.at = after or self.at
  if kind == "n" then value = value and tonumber(value) end
  if ... then return value, self:read(...) end
  return value
end
function File:lines() return function() return self:read() end end
function File:close() return true end
File.write = refuse("writing to a file")

local console = { flush = File.close, close = File.close }
function console:write(...) host.write(table.concat({ ... })) return self end

io = { stdout = console, stderr = console, flush = File.close, close = File.close }
function io.write(...) return console:write(...) end
function io.open(path, mode)
  if mode and not mode:match("^rb?$") then File.write() end
  local text, problem = host.read(path)
  if not text then return nil, problem end
  return setmetatable({ text = text, at = 1 }, File)
end
function io.lines(path) return assert(io.open(path)):lines() end
for _, name in ipairs { "popen", "output", "input", "read", "tmpfile" } do io[name] = refuse("io." .. name) end

-- The clock stands still and the environment is empty, so a model is the same wherever it is loaded.
os = { time = collectgarbage, clock = collectgarbage, getenv = function() end }
function os.date(format)
  if format and format:match("^!?%*t") then return { year = 1970, month = 1, day = 1, hour = 0, min = 0, sec = 0 } end
  return "1970-01-01"
end
function os.difftime(a, b) return a - b end
for _, name in ipairs { "execute", "exit", "remove", "rename", "tmpname" } do os[name] = refuse("os." .. name) end

debug = { getinfo = host.getinfo, traceback = function(message) return message end }

package = { path = "./?.lua;./?/init.lua", cpath = "", preload = {}, loadlib = refuse("package.loadlib") }
package.loaded = {
  _G = _G, coroutine = coroutine, debug = debug, io = io, math = math, os = os, package = package, string = string,
  table = table,
}
local loading = {}
local function findModule(name)
  for template in package.path:gmatch("[^;]+") do
    local text, found = host.read((template:gsub("%?", function() return (name:gsub("%.", "/")) end)), true)
    if text then
      local chunk, problem = host.compile(text, "@" .. found)
      return chunk or error(problem, 0)
    end
  end
  error("module '" .. name .. "' was not found. Put it beside the model, or in the working directory.", 3)
end
function require(name)
  if package.loaded[name] then return package.loaded[name] end
  if loading[name] then error("modules require each other in a cycle through '" .. name .. "'.", 2) end
  local chunk = package.preload[name] or findModule(name)
  loading[name] = true
  local result = chunk(name)
  loading[name] = nil
  package.loaded[name] = result or package.loaded[name] or true
  return package.loaded[name]
end

function package.seeall(t) setmetatable(t, { __index = _G }) end
function module(name, ...)
  local t = _G
  for part in name:gmatch("[^.]+") do
    t[part] = rawget(t, part) or {}
    t = t[part]
  end
  t._M, t._NAME, t._PACKAGE, package.loaded[name] = t, name, name:match("^(.*%.)") or "", t
  setfenv(2, t)
  for _, option in ipairs { ... } do option(t) end
end
