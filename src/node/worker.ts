// The script of a worker thread.
import { serveTasks } from "./serve-tasks.ts";
import { TASK_KINDS } from "./task-kinds.ts";

serveTasks(TASK_KINDS);
