import { leaflet as L } from "nicegui-leaflet";

const MOST_LABELS = 150;
const WORLD = { center: [30, 0], zoom: 2 };

function load(tag, attributes) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement(tag), attributes, { onload, onerror }));
  });
}

// Leaflet reads a string as HTML, so it only ever gets elements.
function text(tag, content, parent) {
  const element = Object.assign(document.createElement(tag), { textContent: content });
  parent?.append(element);
  return element;
}

function popup({ title, rows }) {
  const box = text("div", "");
  if (title) text("strong", title, box);
  const list = text("dl", "", box);
  for (const [name, value] of rows) {
    text("dt", name, list);
    text("dd", value, list);
  }
  return box;
}

export default {
  template: `
    <div>
      <div class="map-frame">
        <div ref="canvas" class="map-canvas" role="application" aria-label="Map. Arrow keys move it; plus and minus zoom."></div>
        <div v-if="isBlank" class="map-blank"><q-icon name="map" size="44px" />Your site will appear here</div>
        <div v-else class="map-position">{{ position }}</div>
        <slot></slot>
      </div>
      <div class="legend" role="group" aria-label="Layers">
        <div v-for="entry in entries" :key="entry.name" :data-layer="entry.name" :data-shapes="entry.shapes">
          <label>
            <input type="checkbox" :checked="entry.visible" @change="toggle(entry.name, $event.target.checked)">
            <i v-if="entry.own" :class="entry.own.mark" :style="{ color: entry.own.colour }"></i>{{ entry.name }}
          </label>
          <template v-if="entry.visible && !entry.own">
            <div v-for="key in entry.legend" class="key"><i :class="key.mark" :style="{ color: key.colour }"></i>{{ key.label }}</div>
          </template>
        </div>
      </div>
    </div>`,
  props: { resourcePath: String },
  data: () => ({ entries: [], position: "", grid: null, zoom: 0 }),
  computed: {
    isBlank() {
      return !this.entries.length && this.zoom < 8;
    },
  },
  async mounted() {
    await this.$nextTick();
    const base = window.path_prefix + this.resourcePath;
    window.L = L;
    await Promise.all([
      load("link", { rel: "stylesheet", href: `${base}/leaflet/leaflet.css` }),
      load("link", { rel: "stylesheet", href: `${base}/leaflet-draw/leaflet.draw.css` }),
      load("script", { src: `${base}/leaflet-draw/leaflet.draw.js` }),
    ]);
    this.layers = new Map();
    this.chosen = new Map();
    this.map = L.map(this.$refs.canvas, { ...WORLD, minZoom: 1, maxZoom: 23, zoomSnap: 0.25, zoomAnimation: false, fadeAnimation: false });
    this.map.attributionControl.setPrefix(false);
    L.control.scale({ imperial: false, maxWidth: 140 }).addTo(this.map);
    L.gridLayer({ className: "map-grid", tileSize: 128, maxZoom: 23, zIndex: 0 }).addTo(this.map);
    this.map.on("mousemove", (event) => this.tell(event.latlng));
    this.map.on("moveend", () => this.tell(this.map.getCenter()));
    // The browser would leave the page for a file that misses its place.
    window.addEventListener("dragover", (event) => event.preventDefault());
    window.addEventListener("drop", (event) => {
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      const places = document.querySelectorAll(".drop");
      if (places.length === 1) places[0].parentElement.dispatchEvent(new CustomEvent("stray-drop", { detail: event.dataTransfer.files }));
    });
    // What was brought into view stays in view when the window or the legend changes size, until the map is moved.
    this.map.on("movestart", () => (this.fitted = null));
    new ResizeObserver(() => this.frame(this.$refs.canvas.matches(".drawing") ? null : this.fitted)).observe(this.$refs.canvas);
    while (!window.did_handshake) await new Promise((resolve) => setTimeout(resolve, 20));
    this.$emit("ready");
  },
  methods: {
    tell(place) {
      const { lat, lng } = place.wrap();
      this.zoom = this.map.getZoom();
      if (this.grid) {
        const [degree, x, y, unit] = this.grid;
        this.position = `x ${((lng * degree + x) / unit).toFixed(1)}, y ${((lat * degree + y) / unit).toFixed(1)}`;
      } else {
        const side = (angle, sides) => `${Math.abs(angle).toFixed(5)}° ${sides[+(angle < 0)]}`;
        this.position = `${side(lat, "NS")}, ${side(lng, "EW")}`;
      }
    },
    setGrid(grid) {
      // A local grid is shown at a place on earth that means nothing.
      if (this.grid && !grid) this.showWorld();
      this.grid = grid;
      this.$refs.canvas.classList.toggle("local", !!grid);
      this.tell(this.map.getCenter());
    },
    showWorld() {
      this.goTo(WORLD.center, WORLD.zoom);
    },
    goTo(centre, zoom) {
      this.map.setView(centre, zoom, { animate: false });
    },
    pane(level) {
      const name = `level-${level}`;
      if (!this.map.getPane(name)) this.map.createPane(name).style.zIndex = 300 + level;
      return name;
    },
    build(spec) {
      const pane = this.pane(spec.level);
      if (spec.image) return L.imageOverlay(spec.image, spec.bounds, { pane, opacity: spec.opacity });
      if (spec.tiles) {
        const attribution = text("span", spec.attribution).innerHTML;
        return L.tileLayer(spec.tiles, { attribution, className: "map-tiles", maxNativeZoom: spec.maxZoom, maxZoom: 23, referrerPolicy: "origin" });
      }
      const labelled = spec.features.filter((feature) => feature.properties.label).length <= MOST_LABELS;
      const style = ({ properties: own }) => ({ pane, interactive: !!(own.title || own.rows.length || own.id), ...own.style });
      return L.geoJSON(spec.features, {
        pane,
        style,
        pointToLayer: (feature, place) => L.circleMarker(place, { radius: 5, ...style(feature) }),
        onEachFeature: ({ properties: own }, layer) => {
          if (own.title || own.rows.length) layer.bindPopup(() => popup(own));
          if (own.label) layer.bindTooltip(text("span", own.label), { permanent: labelled, direction: "right", offset: [(own.style.radius ?? 5) - 4, 0], className: "map-label" });
          if (own.id) layer.on("click", () => this.$emit("picked", { layer: spec.name, id: own.id }));
        },
      });
    },
    setLayer(spec) {
      this.layers.get(spec.name)?.remove();
      this.layers.set(spec.name, this.build(spec));
      const { name, legend, level } = spec;
      const own = legend.length === 1 && legend[0].label === name ? legend[0] : null;
      const entry = { name, legend, level, own, shapes: spec.features?.length };
      this.entries = [...this.entries.filter((other) => other.name !== name), entry].sort((a, b) => b.level - a.level);
      this.display(name, this.chosen.get(name) ?? spec.visible);
    },
    removeLayer(name) {
      this.layers.get(name)?.remove();
      this.layers.delete(name);
      this.entries = this.entries.filter((entry) => entry.name !== name);
    },
    toggle(name, visible) {
      this.chosen.set(name, visible);
      this.display(name, visible);
    },
    display(name, visible) {
      this.entries.find((entry) => entry.name === name).visible = visible;
      visible ? this.layers.get(name).addTo(this.map) : this.layers.get(name).remove();
    },
    fit(names) {
      const bounds = L.latLngBounds([]);
      for (const [name, layer] of this.layers) {
        if (names.length ? names.includes(name) : layer instanceof L.GeoJSON) bounds.extend(layer.getBounds?.());
      }
      this.frame(bounds);
    },
    frame(bounds) {
      this.map.invalidateSize();
      if (!bounds?.isValid()) return;
      const margin = Math.min(48, this.map.getSize().y / 16);
      this.map.fitBounds(bounds, { padding: [48, margin], maxZoom: 21, animate: false });
      this.fitted = bounds;
    },
    openPopup(name, id) {
      this.layers.get(name)?.eachLayer((layer) => layer.feature.properties.id === id && layer.openPopup());
    },
  },
};
