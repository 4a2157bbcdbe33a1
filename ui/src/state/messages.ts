/** Notices, questions and choices that lie over the window. */

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { asFailure } from "../backend";
import type { Failure, Notice } from "../protocol";

export const notice = signal<(Notice & { isFailure?: boolean }) | null>(null);

export function say(title: string): void {
  notice.value = { title, details: [], cautions: [], canUndo: false };
}

export function sentence(message: string): string {
  // A message that starts with a file's name keeps its case.
  return /^[^\s]*[./:]/.test(message) ? message : message.charAt(0).toUpperCase() + message.slice(1);
}

export function reportFailure(error: unknown): null {
  notice.value = {
    title: sentence(asFailure(error).message),
    details: [],
    cautions: [],
    canUndo: false,
    isFailure: true,
  };
  return null;
}

/** The one dialog that is open. It calls `close` when it is done. */
export const dialog = signal<ComponentChildren>(null);

export function show(content: ComponentChildren): void {
  dialog.value = content;
}

export function closeDialog(): void {
  dialog.value = null;
}

export interface Question<Answer extends string> {
  title: string;
  message: string;
  /** From left to right. The last is the default. */
  answers: readonly Answer[];
  dangerous?: Answer;
}

export const question = signal<(Question<string> & { settle: (answer: string | null) => void }) | null>(null);

/** Gives `null` if the author presses Esc. */
export function ask<const Answer extends string>(asked: Question<Answer>): Promise<Answer | null> {
  question.value?.settle(null);
  return new Promise((resolve) => {
    const settle = (answer: string | null) => {
      question.value = null;
      resolve(answer as Answer | null);
    };
    question.value = { ...asked, settle };
  });
}

/** For a failure that the author must not miss. */
export async function tellFailure(title: string, failure: Failure): Promise<null> {
  await ask({ title, message: sentence(failure.message), answers: ["OK"] });
  return null;
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
