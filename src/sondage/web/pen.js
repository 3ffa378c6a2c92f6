// Leaflet.draw takes the mouse and the finger. This adds the keys, and the measures.
const REACH_PIXELS = 12;
const STEP_PIXELS = 40;
// Further out, a click is too rough to mean a place.
const LEAST_ZOOM = 8;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en");
const length = (m) => (m < 1000 ? `${rounded(m)} m` : `${rounded(m / 1000)} km`);
const area = (m2) => (m2 < 1e4 ? `${rounded(m2)} m²` : m2 < 1e7 ? `${rounded(m2 / 1e4)} ha` : `${rounded(m2 / 1e6)} km²`);
const holdPage = (event) => event.preventDefault();

export default {
  template: `
    <div v-if="form" class="pen">
      <div v-if="!reshaping" class="crosshair" :class="{ keyed }"></div>
      <div class="pen-bar">
        <span role="status">{{ tooFar ? "Zoom in on your site first" : measure || hint }}</span>
        <q-btn v-if="!reshaping && form !== 'point'" flat dense no-caps color="primary" label="Undo corner" :disable="!corners" @click="undo" />
        <q-btn v-if="reshaping || form !== 'point'" unelevated dense no-caps color="primary" label="Finish" :disable="!enough" @click="finish" />
        <q-btn flat dense no-caps color="primary" label="Cancel" @click="cancel" />
      </div>
    </div>`,
  props: { mapId: Number },
  data: () => ({ form: "", reshaping: false, corners: 0, measure: "", keyed: false, tooFar: false }),
  computed: {
    enough() {
      return this.reshaping || this.corners >= (this.form === "polygon" ? 3 : 2);
    },
    hint() {
      return this.reshaping ? "Drag to move" : this.form === "point" ? "Click the place" : "Click the first corner";
    },
  },
  methods: {
    async begin(form, reshaping, turn) {
      while (!getElement(this.mapId).map) await new Promise((resolve) => setTimeout(resolve, 20));
      this.stop();
      const map = (this.map = getElement(this.mapId).map);
      Object.assign(this, { form, reshaping, turn, corners: 0, measure: "", keyed: false });
      this.events = {
        "draw:drawvertex": () => this.report(),
        "draw:editvertex": () => this.report(),
        "draw:created": ({ layer }) => this.send([layer]),
        click: ({ latlng }) => this.tool?.enabled() && this.tool.addVertex?.(latlng),
        mousemove: ({ latlng }) => ((this.keyed = false), this.update(latlng)),
        move: () => this.update(this.keyed && map.getCenter()),
      };
      map.on(this.events).closePopup().doubleClickZoom.disable();
      map.getContainer().classList.add("drawing");
      map.getContainer().addEventListener("keydown", this.key, true);
      map.getContainer().focus();
    },
    icon() {
      return L.divIcon({ iconSize: [14, 14], className: "corner" });
    },
    async draw(form, color, turn) {
      await this.begin(form, false, turn);
      const options = { shapeOptions: { color, weight: 2, opacity: 1 }, icon: this.icon(), touchIcon: this.icon() };
      const Tool = { polygon: L.Draw.Polygon, line: L.Draw.Polyline, point: L.Draw.CircleMarker }[form];
      this.tool = new Tool(this.map, form === "point" ? { color } : { ...options, showLength: false });
      // Its own reading of presses loses quick clicks, and takes the start of a finger's drag for a corner.
      if (form !== "point") this.tool._onTouch = this.tool._onMouseDown = this.tool._onMouseUp = () => {};
      this.tool.enable();
      this.update();
    },
    async reshape(form, color, rings, turn) {
      await this.begin(form, true, turn);
      this.shapes = rings.map((ring) => {
        const places = ring.map(([x, y]) => [y, x]);
        if (form === "point") return L.marker(places[0], { draggable: true, icon: this.icon() }).on("dragend", this.report).addTo(this.map);
        const shape = L[form === "line" ? "polyline" : "polygon"](places, { color, weight: 2, fill: false });
        shape.editing = new L.Edit.Poly(shape.addTo(this.map));
        Object.assign(shape.options, { poly: { icon: this.icon(), touchIcon: this.icon() }, editing: {}, original: {} });
        shape.editing.enable();
        return shape;
      });
      this.update();
    },
    places(layer) {
      return layer.getLatLng ? [layer.getLatLng()] : layer.getLatLngs().flat();
    },
    update(next) {
      const drawn = this.reshaping ? (this.shapes?.length === 1 ? this.places(this.shapes[0]) : []) : this.tool?._poly?.getLatLngs() ?? [];
      const places = next && !this.reshaping && drawn.length ? [...drawn, next] : drawn;
      const sides = places.slice(1).map((place, index) => place.distanceTo(places[index]));
      this.corners = drawn.length;
      this.tooFar = this.map.getZoom() < LEAST_ZOOM;
      if (!sides.length) this.measure = drawn.length && !this.reshaping ? "Click the next corner" : "";
      else if (this.form === "line") this.measure = `About ${length(sides.reduce((a, b) => a + b))}`;
      else {
        const parts = [places.length > 2 && `About ${area(L.GeometryUtil.geodesicArea(places))}`, !this.reshaping && `side ${length(sides.at(-1))}`];
        this.measure = parts.filter(Boolean).join(", ");
      }
    },
    key(event) {
      const centre = this.map.getCenter();
      if (event.key in ARROWS) {
        this.keyed = true;
        this.map.panBy(L.point(ARROWS[event.key]).multiplyBy(event.shiftKey ? 4 : STEP_PIXELS), { animate: false });
      } else if (event.key === "Escape") this.cancel();
      else if (event.target.closest("a")) return;
      else if (this.reshaping) event.key === "Enter" && this.finish();
      else if (this.form === "point" && [" ", "Enter"].includes(event.key)) this.send([L.marker(centre)]);
      else if (event.key === " ") (this.keyed = true), this.tool.addVertex(centre);
      else if (event.key === "Enter") this.finish();
      else if (event.key === "Backspace") this.undo();
      else return;
      if (event.key === "Tab") return;
      event.preventDefault();
      event.stopPropagation();
    },
    undo() {
      if (this.corners > 1) this.tool.deleteLastVertex();
      else if (this.corners) this.tool.disable(), this.tool.enable();
      this.report();
    },
    // The server must know of work in hand before any click that would end it.
    report() {
      this.update();
      const layers = this.reshaping ? this.shapes : this.corners ? [this.tool._poly] : null;
      window[layers ? "addEventListener" : "removeEventListener"]("beforeunload", holdPage);
      this.$emit("changed", { turn: this.turn, figure: layers && { ...this.figure(layers), enough: this.enough } });
    },
    finish() {
      if (this.enough) this.reshaping ? this.send(this.shapes) : this.tool.completeShape();
    },
    send(layers) {
      this.$emit("done", this.figure(layers));
    },
    figure(layers) {
      const rings = layers.map((layer) => this.places(layer).map((place) => [place.wrap().lng, place.lat]));
      const middle = this.map.getSize().divideBy(2);
      const reach = this.map.containerPointToLatLng(middle).lat - this.map.containerPointToLatLng(middle.add([0, REACH_PIXELS])).lat;
      return { rings, reach };
    },
    cancel() {
      this.stop();
      this.$emit("cancelled");
    },
    stop() {
      if (!this.form) return;
      window.removeEventListener("beforeunload", holdPage);
      this.map.off(this.events).doubleClickZoom.enable();
      this.map.getContainer().classList.remove("drawing");
      this.map.getContainer().removeEventListener("keydown", this.key, true);
      this.tool?.disable();
      for (const shape of this.shapes ?? []) shape.editing?.disable(), shape.remove();
      Object.assign(this, { form: "", tool: null, shapes: null });
    },
  },
};
