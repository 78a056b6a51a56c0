// The state of one form, for `useReducer`. Its type lists the parts that are always there. A coupon comes and goes.
import { has, type Has, key, part, remove, replace, set } from "eslint-plugin-product-types/core";

export const Delivery = key("Delivery").of<"post" | "pickup">();

export class Coupon {
  constructor(readonly percent: number) {}
}

type Checkout = Has<typeof Delivery>;
type Action = { type: "pick up" } | { type: "redeem"; coupon: Coupon } | { type: "drop coupon" };

export const emptyCheckout: Checkout = part(Delivery, "post");

export function checkout(state: Checkout, action: Action): Checkout {
  switch (action.type) {
    case "pick up":
      return replace(state, Delivery, "pickup");
    case "redeem":
      // A reducer is given its own result, so `add` would throw for a second coupon.
      return set(state, Coupon, action.coupon);
    case "drop coupon":
      return has(state, Coupon) ? remove(state, Coupon) : state;
  }
}
