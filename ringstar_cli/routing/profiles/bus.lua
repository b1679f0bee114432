-- A town bus, built on OSRM's car.
--
-- A route's weight is its duration. Calling at a stop therefore never makes a leg quicker.

local car = require("car")
local WayHandlers = require("lib/way_handlers")
local Set = require("lib/set")
local Sequence = require("lib/sequence")

local SIZE = { height = 3.2, width = 2.55, length = 12, weight = 12000 } -- metres and kilograms

-- In km/h, in town traffic, without the time at stops, signals and turns.
local SPEEDS = {
  motorway = 75, motorway_link = 40,
  trunk = 55, trunk_link = 30,
  primary = 46, primary_link = 25,
  secondary = 44, secondary_link = 22,
  tertiary = 32, tertiary_link = 20,
  busway = 42, bus_guideway = 45,
  unclassified = 23, residential = 22, road = 22,
  living_street = 8, service = 10,
}
local UNSIGNED_SPEEDS = { primary = 36, secondary = 33, tertiary = 30 } -- with no limit mapped
local TOP_SPEED, LEAST_ON_BUS_ROADS, LOCAL_ACCESS_SPEED = 80, 20, 8
local TOWN_LIMIT = 60 -- a road with a higher speed limit is an open one
local SHARE_OF_LIMIT, SHARE_OF_OPEN_LIMIT = 0.8, 0.7

-- In seconds.
local SIGNAL, CORNER, TURNING_ROUND = 2, 8, 45
local BEND = 4 -- for each right angle of it
-- OSRM cannot forbid a turn. routing/bus.py knows a leg that makes such a turn by this time.
local IMPOSSIBLE_TURN = 3000
local SHARPEST_TURN = 150 -- degrees

local METRES_A_DEGREE = 111195
local FOR_BUSES = Set { "yes", "designated", "permissive", "official" }
local BUS_ACCESS = Set { "bus", "psv" }
local BUS_HIGHWAYS = Set { "busway", "bus_guideway" }
local BUS_ROUTES = Set { "bus", "trolleybus" }
local BUS_BARRIERS = { "bus_trap", "sump_buster" }
local NO_THOROUGHFARE = Set {
  "parking_aisle", "parking", "driveway", "drive-through", "drive-thru", "alley",
}
local TURNING_PLACES = {
  [obstacle_type.turning_circle] = true,
  [obstacle_type.turning_loop] = true,
  [obstacle_type.mini_roundabout] = true,
}
local USED_BY_BUSES = 1 -- a class of ways, for process_turn

-- Where a mapped bus route runs, some bus fits, whatever the signs say to other traffic.
local function set_size(profile, is_known_to_fit)
  for measure, size in pairs(SIZE) do
    profile["vehicle_" .. measure] = is_known_to_fit and 0 or size
  end
end

local function setup()
  local profile = car.setup()
  profile.properties.weight_name = "duration"
  profile.properties.traffic_signal_penalty = SIGNAL
  profile.properties.u_turn_penalty = TURNING_ROUND
  profile.turn_penalty = CORNER
  profile.speeds = Sequence { highway = SPEEDS }
  profile.classes = Sequence { "busway", "main" } -- where a stop is likeliest to be meant
  profile.excludable = Sequence {}
  profile.avoid.hov_lanes = nil
  profile.access_tags_hierarchy = Sequence { "bus", "psv", "motor_vehicle", "vehicle", "access" }
  profile.restrictions = Sequence { "bus", "psv", "motor_vehicle", "vehicle" }
  for _, access in ipairs { "bus", "psv", "official" } do
    profile.access_tag_blacklist[access] = nil
    profile.access_tag_whitelist[access] = true
  end
  profile.restricted_access_tag_list = Set { "destination" }
  for _, barrier in ipairs(BUS_BARRIERS) do
    profile.barrier_whitelist[barrier] = true
  end
  set_size(profile, false)
  return profile
end

local function is_for_buses(way)
  local function tag(key) return way:get_value_by_key(key) end
  return BUS_HIGHWAYS[tag("highway")] or FOR_BUSES[tag("bus") or tag("psv")]
    or BUS_ACCESS[tag("motor_vehicle") or tag("vehicle") or tag("access")] or tag("service") == "bus"
end

local function is_only_for_buses(way)
  local function tag(key) return way:get_value_by_key(key) end
  local others = tag("motorcar") or tag("motor_vehicle") or tag("vehicle") or tag("access")
  return is_for_buses(way) and (BUS_HIGHWAYS[tag("highway")] or tag("highway") == "service"
    or (others or "yes") ~= "yes")
end

local function is_on_bus_route(way, relations)
  for _, id in ipairs(relations:get_relations(way)) do
    if BUS_ROUTES[relations:relation(id):get_value_by_key("route")] then
      return true
    end
  end
  return false
end

-- Whether a one-way street has a bus lane in the other direction.
local function has_contraflow_lane(way)
  for _, key in ipairs { "busway", "busway:left", "busway:right" } do
    if (way:get_value_by_key(key) or ""):find("^opposite") then
      return true
    end
  end
  local against = way:get_value_by_key("oneway") == "-1" and "forward" or "backward"
  for _, vehicle in ipairs { "bus", "psv" } do
    local lanes = tonumber(way:get_value_by_key("lanes:" .. vehicle .. ":" .. against) or "")
    local uses = way:get_value_by_key(vehicle .. ":lanes:" .. against) or ""
    if (lanes or 0) > 0 or uses:find("designated") then
      return true
    end
  end
  return false
end

-- The way as the car's rules must see it, with some tags changed.
local function retagged(way, tags)
  return setmetatable({
    get_value_by_key = function(_, key)
      if tags[key] ~= nil then
        return tags[key] or nil
      end
      return way:get_value_by_key(key)
    end,
  }, {
    __index = function(_, method)
      return function(_, ...) return way[method](way, ...) end
    end,
  })
end

local function bus_speed(profile, way, direction, usual)
  local highway = way:get_value_by_key("highway")
  local signed = way:get_value_by_key("maxspeed:" .. direction) or way:get_value_by_key("maxspeed")
  local limit = WayHandlers.parse_maxspeed(signed, profile)
  if limit > TOWN_LIMIT then
    return math.min(TOP_SPEED, SHARE_OF_OPEN_LIMIT * limit)
  end
  return math.min(usual, limit > 0 and SHARE_OF_LIMIT * limit or UNSIGNED_SPEEDS[highway] or usual)
end

-- The seconds lost in a way's bends, for each metre of it.
local function bend_delay(way)
  local metres, degrees, last, heading = 0, 0, nil, nil
  for _, node in ipairs(way:get_nodes()) do
    local location = node:location()
    local here = location:valid() and { location:lon(), location:lat() } or nil
    if here and last then
      local east, north = (here[1] - last[1]) * math.cos(math.rad(here[2])), here[2] - last[2]
      local ahead = math.deg(math.atan(east, north))
      metres = metres + METRES_A_DEGREE * math.sqrt(east ^ 2 + north ^ 2)
      degrees = degrees + math.abs((ahead - (heading or ahead) + 180) % 360 - 180)
      heading = ahead
    end
    last = here
  end
  return metres > 0 and BEND * degrees / 90 / metres or 0
end

local function process_way(profile, way, result, relations)
  local highway = way:get_value_by_key("highway")
  if not highway then
    return car.process_way(profile, way, result, relations) -- perhaps a ferry
  end
  local for_buses, on_route = is_for_buses(way), is_on_bus_route(way, relations)
  local is_road = SPEEDS[highway] and not NO_THOROUGHFARE[way:get_value_by_key("service")]
  local is_used = for_buses or (on_route and SPEEDS[highway])
  if not (is_road or is_used) then
    return
  end

  local tags = {}
  if is_used and not (way:get_value_by_key("bus") or way:get_value_by_key("psv")) then
    tags.bus = "yes"
  end
  if has_contraflow_lane(way) then
    tags["oneway:bus"] = "no"
  end
  set_size(profile, is_used)
  car.process_way(profile, next(tags) and retagged(way, tags) or way, result, relations)
  set_size(profile, false)

  local usual = SPEEDS[highway] or profile.default_speed
  if is_only_for_buses(way) and way:get_value_by_key("maxspeed") then
    usual = SPEEDS.busway
  end
  if is_used then
    usual = math.max(usual, SPEEDS[highway] and LEAST_ON_BUS_ROADS or 0)
    result.highway_turn_classification = USED_BY_BUSES
  end
  local delay = bend_delay(way)
  for _, direction in ipairs { "forward", "backward" } do
    if result[direction .. "_speed"] > 0 then
      local is_local = result[direction .. "_restricted"]
      local speed = is_local and LOCAL_ACCESS_SPEED or bus_speed(profile, way, direction, usual)
      result[direction .. "_speed"] = 3.6 / (3.6 / speed + delay)
      if is_used or usual >= SPEEDS.tertiary then
        result[direction .. "_classes"][is_only_for_buses(way) and "busway" or "main"] = true
      end
    end
  end
  WayHandlers.surface(profile, way, result)
end

-- A bus has room at a turning circle, and at the very end of a road that buses use.
local function can_turn_round(turn)
  for _, obstacle in pairs(obstacle_map:get(turn.from, turn.via)) do
    if TURNING_PLACES[obstacle.type] then
      return true
    end
  end
  return turn.number_of_roads == 1 and turn.source_highway_turn_classification == USED_BY_BUSES
end

local function process_turn(profile, turn)
  car.process_turn(profile, turn)
  local is_hairpin = turn.number_of_roads > 2 and math.abs(turn.angle) > SHARPEST_TURN
  if (turn.is_u_turn or is_hairpin) and not can_turn_round(turn) then
    turn.duration = IMPOSSIBLE_TURN
  end
  turn.weight = turn.duration
end

return {
  setup = setup,
  process_node = car.process_node,
  process_way = process_way,
  process_turn = process_turn,
}
