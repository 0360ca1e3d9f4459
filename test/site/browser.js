/** A tab that can reach only loopback. `faults` gathers its errors and what it was refused. */
export async function openTab(browser, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  await context.route(
    ({ hostname }) => hostname !== '127.0.0.1',
    (route) => {
      const isImage = route.request().resourceType() === 'image';
      if (!isImage) faults.push(`asked for ${route.request().url()}`);
      const body =
        '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><rect width="90" height="20" rx="3" fill="#999"/></svg>';
      return isImage ? route.fulfill({ contentType: 'image/svg+xml', body }) : route.abort();
    },
  );
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  return { context, page, faults };
}
