-- Any profile, with what it must know about stops. OSRM is given this file, which loads the other.

local script = os.getenv("RINGSTAR_PROFILE")
package.path = script:match("^(.*)[/\\]") .. "/?.lua;" .. package.path
local functions = dofile(script)
local WayHandlers = require("lib/way_handlers")

local MOTORWAYS = { motorway = true, motorway_link = true }
local AT_STREET_LEVEL = { no = true, building_passage = true }

-- Tunnels and motorways on which the map has a bus stop.
local with_stops = {}
for id in io.lines("ways-with-stops.txt") do
  with_stops[tonumber(id)] = true
end

local function merely_passes(way)
  local is_tunnel = not AT_STREET_LEVEL[way:get_value_by_key("tunnel") or "no"]
  return (is_tunnel or MOTORWAYS[way:get_value_by_key("highway")]) and not with_stops[way:id()]
end

-- Profiles for OSRM before 5.10 return nothing, and are left as they are.
if type(functions) == "table" and functions.process_way then
  local process_way = functions.process_way
  functions.process_way = function(profile, way, result, relations)
    process_way(profile, way, result, relations)
    if result.forward_speed > 0 or result.backward_speed > 0 or result.duration > 0 then
      result.is_startpoint = result.is_startpoint and not merely_passes(way)
      if not result.is_left_hand_driving then -- OSRM's bicycle never asks
        WayHandlers.driving_side(profile, way, result)
      end
    end
  end
end

return functions
