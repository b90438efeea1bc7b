/** The compressed module, and its decoder. Every host knows their extension. */
export function downloadModule(folder: string): Promise<ArrayBuffer[]> {
  const download = async (name: string): Promise<ArrayBuffer> => {
    const response = await fetch(new URL(name, folder));
    if (!response.ok) {
      throw new Error(`${name} could not be loaded (status ${String(response.status)})`);
    }
    return response.arrayBuffer();
  };
  return Promise.all(["server.bin", "decoder.bin"].map(download));
}
