// The site, indexed for the views.
import { colours } from "#/colours.js";
import { byName } from "#/words.js";

export function indexed(site) {
  return {
    ...site,
    region: new Map(site.regions.map((region) => [region.name, region])),
    floors: [...new Set(site.regions.map((region) => region.floor))].sort(byName),
    singleFile: site.lanes.some((lane) => lane.capacity === 1),
    typeColour: colours(site.robotTypes),
    behaviorColour: colours(site.behaviors.map((behavior) => behavior.name)),
  };
}
