// A shop in React, with one product in `useReducer` and another in Zustand. This file plays the visitor.
import "./dom.js";
import { act, createElement } from "react";
import { createRoot } from "react-dom/client";
import { Page } from "./page.js";

/** Loads the page afresh, so that only `localStorage` is left of an earlier visit. */
function visit(title: string, ...clicks: string[]): void {
  const container = document.body.appendChild(document.createElement("div"));
  const root = createRoot(container);
  act(() => root.render(createElement(Page)));
  for (const label of clicks) {
    const button = Array.from(container.querySelectorAll("button")).find(({ textContent }) => textContent === label);
    if (!button) throw new Error(`No button says ${label}`);
    act(() => button.click());
  }
  console.log(`${title}:`, Array.from(container.querySelectorAll("output"), (shown) => shown.textContent).join(", "));
  act(() => root.unmount());
  container.remove();
}

visit("first visit", "Buy tea", "Dark", "Pick up", "Redeem 10", "Redeem 20");
console.log("saved:", localStorage.getItem("shop"));
visit("after a reload", "Buy cake", "Redeem 10", "Drop coupon", "Drop coupon");

localStorage.setItem("shop", '{"state":{"theme":"pink"},"version":0}');
visit("from bad storage");
