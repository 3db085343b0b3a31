import { session } from "./api.js";
import { colour } from "./charts.js";

const MANY_SITES = 60;

// Leaflet treats strings as HTML, so users' text is passed as a DOM node.
const text = content => Object.assign(document.createElement("span"), { textContent: content });

/**
 * Points on a Bézier curve that bends to the right, so that the two directions between two sites do not overlap.
 * @returns {L.LatLngTuple[]}
 */
function arc(from, to, bend, longitudeScale) {
  const control = [(from.y + to.y) / 2 - bend * (to.x - from.x) * longitudeScale, (from.x + to.x) / 2 + (bend * (to.y - from.y)) / longitudeScale];
  const along = (axis, s) => (1 - s) ** 2 * [from.y, from.x][axis] + 2 * s * (1 - s) * control[axis] + s ** 2 * [to.y, to.x][axis];
  return Array.from({ length: 17 }, (_, step) => step / 16).map(s => [along(0, s), along(1, s)]);
}

/**
 * A Leaflet map. Set its drawing property to { isSchematic, sites, arcs, describe, onSite }. An arc is { from, to, amount, style, bend,
 * label }.
 */
customElements.define(
  "cw-map",
  class extends HTMLElement {
    set drawing(drawing) {
      this.wanted = drawing;
      this.connectedCallback();
    }

    connectedCallback() {
      if (this.isConnected) {
        this.map ??= this.create(this.wanted);
        this.layer?.remove();
        this.layer = L.layerGroup([...this.arcs(this.wanted), ...this.markers(this.wanted)]).addTo(this.map);
        this.declutter();
      }
    }

    disconnectedCallback() {
      this.map?.remove();
      this.map = this.layer = null;
    }

    create({ isSchematic, sites }) {
      const map = L.map(this, {
        crs: isSchematic ? L.CRS.Simple : L.CRS.EPSG3857,
        minZoom: isSchematic ? -5 : 2,
        zoomSnap: 0.1,
        preferCanvas: true,
        zoomAnimation: false,
        attributionControl: Boolean(session.tiles?.attribution) && !isSchematic,
      });
      if (!isSchematic) {
        L.control.scale({ imperial: false }).addTo(map);
      }

      if (session.tiles && !isSchematic) {
        L.tileLayer(session.tiles.url, { attribution: text(session.tiles.attribution ?? "").outerHTML, opacity: 0.6 }).addTo(map);
      }

      return map
        .fitBounds(
          sites.map(site => [site.y, site.x]),
          { padding: [30, 30], maxZoom: 16 },
        )
        .on("zoomend", () => this.declutter());
    }

    /** Hides each label that would overlap an earlier one at this zoom. */
    declutter() {
      const placed = [];
      const spans = /** @type {NodeListOf<HTMLElement>} */ (this.querySelectorAll(".label span"));
      const labels = [...spans].map(label => ({ label, box: label.getBoundingClientRect() }));
      for (const { label, box } of labels) {
        const isClear = placed.every(other => box.left > other.right || box.right < other.left || box.top > other.bottom || box.bottom < other.top);
        label.style.visibility = isClear ? "" : "hidden";
        placed.push(...(isClear ? [box] : []));
      }
    }

    arcs({ isSchematic, sites, arcs }) {
      const places = new Map(sites.map(site => [site.id, site]));
      const longitudeScale = isSchematic ? 1 : Math.cos((sites[0].y * Math.PI) / 180);
      const most = arcs.reduce((widest, each) => Math.max(widest, each.amount), 0);
      const widest = (sites.length > MANY_SITES ? 4 : 11) * Math.min(1, this.clientWidth / 650);
      return arcs
        .toSorted((a, b) => b.amount - a.amount)
        .map(each =>
          L.polyline(arc(places.get(each.from), places.get(each.to), each.bend, longitudeScale), {
            color: colour(each.style),
            weight: 0.7 + (widest * each.amount) / most,
            opacity: 0.6,
          }).bindTooltip(text(each.label), { sticky: true }),
        );
    }

    markers({ sites, describe, onSite }) {
      const isSparse = sites.length <= MANY_SITES && this.clientWidth > 500;

      // A charger often stands at another site. It is drawn larger and first, so that it shows there as a ring.
      const scale = { facility: 1.4, charger: 2.1 };
      return sites.toSorted((a, b) => Number(b.kind === "charger") - Number(a.kind === "charger")).flatMap(site => [
        L.circleMarker([site.y, site.x], {
          radius: (isSparse ? 7 : 4) * (scale[site.kind] ?? 1),
          color: "#fff",
          weight: 1.5,
          fillColor: colour(site.kind),
          fillOpacity: 1,
        })
          .bindTooltip(text(describe(site)))
          .on("click", () => onSite(site)),
        L.marker([site.y, site.x], {
          interactive: false,
          keyboard: false,
          icon: L.divIcon({ className: site.kind === "charger" ? "label below" : "label", html: text(site.id) }),
        }),
      ]);
    }
  },
);
