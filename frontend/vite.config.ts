import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

const SITES: Record<string, { root: string; outDir: string }> = {
  clinic: { root: "src/clinic", outDir: "../../../backend/static" },
  station: { root: "src/station", outDir: "../../../edge_agent/runtime/static" },
};

export default defineConfig(({ mode }) => ({
  root: SITES[mode]?.root,
  plugins: [react()],
  build: {
    outDir: SITES[mode]?.outDir,
    emptyOutDir: true,
    assetsInlineLimit: 0, // the content security policy allows no data: address
    chunkSizeWarningLimit: 800,
  },
}));
