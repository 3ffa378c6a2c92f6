export default {
  template: `
    <div>
      <button type="button" class="drop" :class="{ over }" @click="request ? request.abort() : $refs.input.click()"
        @dragover.prevent="over = true" @dragleave="over = false" @drop.prevent.stop="send($event.dataTransfer.files)">
        <q-icon name="upload_file" size="22px" />
        <span v-if="sending">{{ sending }}, {{ share }}%. Press to cancel.</span>
        <span v-else>{{ label }}</span>
      </button>
      <input ref="input" type="file" hidden :multiple="multiple" :aria-label="label" @change="send($event.target.files)">
      <div v-if="fault" class="fault" role="alert">{{ fault }}</div>
    </div>`,
  props: { label: String, url: String, multiple: Boolean, limits: Object },
  data: () => ({ over: false, sending: "", share: 0, fault: "", request: null }),
  mounted() {
    this.$el.addEventListener("stray-drop", (event) => this.send(event.detail));
  },
  methods: {
    async send(list) {
      const files = [...list].slice(0, this.multiple ? undefined : 1);
      this.over = false;
      this.$refs.input.value = "";
      if (this.sending || !files.length) return;
      this.fault = "";
      try {
        for (const file of files) await this.put(file);
        this.$emit("sent");
      } catch (fault) {
        this.fault = fault;
        this.$emit("abandoned");
      }
      this.sending = "";
      this.request = null;
    },
    put(file) {
      const suffix = file.name.slice(file.name.lastIndexOf(".")).toLowerCase();
      const request = (this.request = Vue.markRaw(new XMLHttpRequest()));
      [this.sending, this.share] = [file.name, 0];
      return new Promise((resolve, reject) => {
        request.open("PUT", `${window.path_prefix}${this.url}?name=${encodeURIComponent(file.name)}`);
        request.setRequestHeader("X-File-Size", file.size);
        request.upload.onprogress = (event) => (this.share = Math.round((100 * event.loaded) / (event.total || 1)));
        request.onload = () => (request.status < 300 ? resolve() : reject(request.responseText));
        request.onerror = () => reject(`${file.name} could not be sent. If it is a folder, drop the files in it.`);
        request.onabort = () => reject("");
        // The size alone is enough for the server to refuse, and to say why.
        request.send(file.size > (this.limits[suffix] ?? this.limits[""]) ? null : file);
      });
    },
    refuse(fault) {
      this.fault = fault;
    },
  },
};
