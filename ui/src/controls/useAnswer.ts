import { useEffect, useRef, useState } from "preact/hooks";
import { asFailure } from "../backend";
import { version } from "../state/lesson";

export type Answer<Value> = { value: Value } | { error: string } | null;

/** How long the lesson must be still before a slow question is asked again. */
const QUIET_MILLISECONDS = 350;

/** Asks at once when `subject` changes, and again after each edit. The last answer stays until the next comes. */
export function useAnswer<Value>(ask: () => Promise<Value>, subject: unknown): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>(null);
  const asked = useRef<unknown>(useAnswer);
  useEffect(() => {
    let isWanted = true;
    const run = async () => {
      const result = await ask().then(
        (value) => ({ value }),
        (error) => ({ error: asFailure(error).message }),
      );
      if (isWanted) setAnswer(result);
    };
    const timer = setTimeout(run, asked.current === subject ? QUIET_MILLISECONDS : 0);
    asked.current = subject;
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [subject, version.value]);
  return answer;
}
