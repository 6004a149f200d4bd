import { randomBytes } from 'node:crypto';

export interface PageResources {
  script: string;
  styles: string;
  /** The origin from which the editor serves our files. */
  origin: string;
}

export function pageHtml({ script, styles, origin }: PageResources): string {
  const nonce = randomBytes(16).toString('base64');
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    // The toolkit and KaTeX set styles inline.
    `style-src ${origin} 'unsafe-inline'`,
    `font-src ${origin}`,
    `img-src ${origin} data: blob:`,
  ].join('; ');
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>CG Lab</title>
    <link rel="stylesheet" href="${styles}">
  </head>
  <body><script nonce="${nonce}" src="${script}"></script></body>
</html>`;
}
