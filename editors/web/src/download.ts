/** The compressed module. Every host knows its extension. */
export async function downloadModule(folder: string): Promise<Response> {
  const response = await fetch(new URL("server.bin", folder));
  if (!response.ok) {
    throw new Error(`server.bin could not be loaded (status ${String(response.status)})`);
  }
  return response;
}
