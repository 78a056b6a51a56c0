/** @jsxRuntime automatic */
import { read, readIfPresent } from "eslint-plugin-product-types/core";
import { type ReactNode, useReducer, useState } from "react";
import { checkout, Coupon, Delivery, emptyCheckout } from "./checkout.js";
import { Cart, createShop, ShopContext, Theme, usePart, useShop } from "./shop.js";

export function Page(): ReactNode {
  const [shop] = useState(createShop);
  return (
    <ShopContext value={shop}>
      <ThemeSwitch />
      <Basket />
      <CheckoutForm />
    </ShopContext>
  );
}

function ThemeSwitch(): ReactNode {
  const darken = useShop((shop) => shop.darken);
  return (
    <header>
      <output>{usePart(Theme)} theme</output>
      <button onClick={darken}>Dark</button>
    </header>
  );
}

function Basket(): ReactNode {
  const buy = useShop((shop) => shop.buy);
  return (
    <section>
      <output>{usePart(Cart).items.join(" and ") || "nothing"}</output>
      {["tea", "cake"].map((item) => (
        <button key={item} onClick={() => buy(item)}>
          Buy {item}
        </button>
      ))}
    </section>
  );
}

function CheckoutForm(): ReactNode {
  const [form, dispatch] = useReducer(checkout, emptyCheckout);
  return (
    <section>
      <output>by {read(form, Delivery)}</output>
      <output>{readIfPresent(form, Coupon)?.percent ?? 0}% off</output>
      <button onClick={() => dispatch({ type: "pick up" })}>Pick up</button>
      {[10, 20].map((percent) => (
        <button key={percent} onClick={() => dispatch({ type: "redeem", coupon: new Coupon(percent) })}>
          Redeem {percent}
        </button>
      ))}
      <button onClick={() => dispatch({ type: "drop coupon" })}>Drop coupon</button>
    </section>
  );
}
