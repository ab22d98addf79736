import type { History } from "./history";
import type { Query } from "./protocol";
import type { Toggles } from "./queryInput";
import type { Results } from "./results";
import type { Server } from "./server";

/** What the commands of one window have in common. */
export interface Shared {
  readonly server: Server;
  readonly results: Results;
  readonly history: History;
  readonly toggles: Toggles;
  readonly globs: { include: string; exclude: string };
  lastQuery?: Query;
  /** Runs a task, and shows the user its failure. */
  reporting(task?: () => unknown): Promise<void>;
}
