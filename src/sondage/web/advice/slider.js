// Milliseconds to wait for another press of an arrow key.
const PAUSE = 80;

export default {
  template: `
    <div>
      <div class="dial-head"><slot></slot><output class="dial-value">{{ stops[position] }}</output></div>
      <input type="range" min="0" :max="stops.length - 1" :value="position" :aria-label="label"
        :aria-valuetext="stops[position]" @input="slide" @change="release" @pointerup="held && release()">
      <div class="dial-ends" aria-hidden="true"><span>{{ stops[0] }}</span><span>{{ stops.at(-1) }}</span></div>
    </div>`,
  props: { label: String, stops: { type: Array, default: () => [] }, at: Number, turn: Number },
  data() {
    return { position: this.at, held: false };
  },
  watch: {
    turn() {
      if (!this.held) this.position = this.at;
    },
  },
  methods: {
    slide(event) {
      clearTimeout(this.timer);
      this.position = Number(event.target.value);
      this.held = this.position !== this.at;
    },
    release() {
      clearTimeout(this.timer);
      const stop = this.stops[this.position];
      this.timer = setTimeout(() => {
        this.held = false;
        this.$emit("moved", stop);
      }, PAUSE);
    },
  },
};
