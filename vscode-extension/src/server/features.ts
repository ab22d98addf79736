// A server ignores a field that it does not know, and would give a wrong answer in silence.
import type { Feature, FindOptions, Location, Query, Requests, Search } from "../common/protocol";

const descriptions: Partial<Record<Feature, string>> = {
  conditions: "narrow a search with conditions",
  typos: "search with typos",
  loose: "search loosely",
  ignored: "search ignored files",
  order: "put the best results first",
  near: "put the nearest results first",
  newText: "preview a replacement",
  excerpts: "show results as a document",
  locations: "leave dismissed results out of a document",
  writeBack: "write edited results back",
};

/** Throws if a request needs a feature that the server lacks. */
export function checkFeatures(method: keyof Requests, params: Partial<Search> & FindOptions & { locations?: Location[] }, supports: (feature: Feature) => boolean): void {
  const queries: Query[] = params.query ? [params.query, ...(params.query.conditions ?? []).map(({ query }) => query)] : [];
  const uses: [Feature, unknown][] = [
    ["conditions", params.query?.conditions?.length],
    ["typos", queries.some(({ typos }) => typos)],
    ["loose", queries.some(({ loose }) => loose)],
    ["ignored", params.scope?.ignored],
    ["order", params.order === "relevance"],
    ["near", params.order === "relevance" && params.near],
    ["newText", method !== "findls/replace" && params.replacement !== undefined],
    ["excerpts", method === "findls/excerpts"],
    ["locations", params.locations],
    ["writeBack", method === "findls/writeBack"],
  ];
  const missing = uses.find(([feature, used]) => used && !supports(feature))?.[0];
  if (missing) {
    throw new Error(`This findls server is too old to ${descriptions[missing] ?? missing}. Update it, or clear findls.serverPath to use the one that comes with the extension.`);
  }
}
