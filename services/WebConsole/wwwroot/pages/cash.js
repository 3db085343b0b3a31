import { t, inCurrency, money } from "../words.js";

export const cash = value => inCurrency(money(value));

/** The payer and the payee of a sum that the city owes a party. A negative sum is owed to the city. */
export function sides(party, fromCity) {
  const name = party.name || t("The carrier");
  return fromCity < 0 ? [name, t("The city")] : [t("The city"), name];
}
