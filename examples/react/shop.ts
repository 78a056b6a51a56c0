// The state that the whole page shares, in a Zustand store that outlives a reload.
import { fromRecord, key, part, product, read, replace, toRecord, update } from "eslint-plugin-product-types/core";
import type { KeyOf, ValueOf } from "eslint-plugin-product-types/core";
import { createContext, useContext } from "react";
import { z } from "zod";
import { createStore, type StoreApi, useStore } from "zustand";
import { persist } from "zustand/middleware";

export class Cart {
  constructor(readonly items: readonly string[]) {}
}
export const Theme = key("Theme").of<"light" | "dark">();

const initial = product(new Cart([]), part(Theme, "light"));
type Parts = typeof initial;

// The product is a field, because Zustand merges each change into a plain object.
interface Shop {
  readonly parts: Parts;
  readonly buy: (item: string) => void;
  readonly darken: () => void;
}

const KEYS = { cart: Cart, theme: Theme };
const Saved = z.object({
  cart: z.object({ items: z.array(z.string()) }).transform(({ items }) => new Cart(items)),
  theme: z.enum(["light", "dark"]),
});

export function createShop(): StoreApi<Shop> {
  return createStore<Shop>()(
    persist(
      (setState) => ({
        parts: initial,
        buy: (item) => {
          setState(({ parts }) => ({ parts: update(parts, Cart, ({ items }) => new Cart([...items, item])) }));
        },
        darken: () => {
          setState(({ parts }) => ({ parts: replace(parts, Theme, "dark") }));
        },
      }),
      {
        name: "shop",
        // JSON cannot bring a product back. Without these two options, the first `read` after a reload throws.
        partialize: ({ parts }) => toRecord(parts, KEYS),
        merge: (stored, shop) => {
          const saved = Saved.safeParse(stored);
          return saved.success ? { ...shop, parts: fromRecord(saved.data, KEYS) } : shop;
        },
      },
    ),
  );
}

export const ShopContext = createContext<StoreApi<Shop> | undefined>(undefined);

export function useShop<Selected>(select: (shop: Shop) => Selected): Selected {
  const store = useContext(ShopContext);
  if (!store) throw new Error("useShop needs a ShopContext above it");
  return useStore(store, select);
}

/** The value of one part. The component renders again only when that part changes. */
export function usePart<K extends KeyOf<Parts>>(key: K): ValueOf<K> {
  return useShop(({ parts }) => read(parts, key));
}
