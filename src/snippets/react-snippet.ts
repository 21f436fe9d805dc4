import type { CaptchaWidget } from '../spam/captcha-widget.js';
import { fieldsMarkup } from './field-markup.js';
import { JSX, type Markup, print, tag } from './markup.js';
import { jsLiteral } from './quoting.js';
import { type SnippetTarget, TOKEN_PLACEHOLDER } from './target.js';

const RELAY_PATH = '/api/formhold';

export function reactSnippet(target: SnippetTarget): string {
  return component(target, target.endpoint, target.isPrivate ?? false);
}

/** A public form is posted by the browser, so that the origin check and the limits see the visitor. */
export function nextSnippet(target: SnippetTarget): string {
  const page = (endpoint: string): string =>
    `// app/contact/page.tsx\n"use client";\n\n${component(target, endpoint, false)}`;
  if (!target.isPrivate) return page(target.endpoint);
  return `${page(RELAY_PATH)}

// A second file, which keeps the token on the server: app${RELAY_PATH}/route.ts
// Set FORMHOLD_TOKEN=${TOKEN_PLACEHOLDER}, and check here who may submit.
export async function POST(request: Request) {
  const response = await fetch(${jsLiteral(target.endpoint)}, {
    method: "POST",
    headers: { Authorization: \`Bearer \${process.env.FORMHOLD_TOKEN}\` },
    body: await request.formData(),
  });
  return Response.json(await response.json(), { status: response.status });
}`;
}

function captchaEffect({ scripts }: CaptchaWidget): string {
  const sources = scripts.map(
    ({ src, module }) =>
      `      { src: ${jsLiteral(src)}, type: "${module ? 'module' : 'text/javascript'}" },`,
  );
  return `
  // The captcha's script looks for its element, so it loads after the form is drawn.
  useEffect(() => {
    const scripts = [
${sources.join('\n')}
    ].map((source) => Object.assign(document.createElement("script"), source, { async: false }));
    document.head.append(...scripts);
    return () => scripts.forEach((script) => script.remove());
  }, []);
`;
}

/** A captcha's token is good for one submission. */
function captchaReset({ provider, element }: CaptchaWidget): string {
  if (element.tag === 'input') return '';
  if (provider === 'altcha')
    return '\n    document.querySelector<Element & { reset(): void }>("altcha-widget")?.reset();';
  return `\n    Reflect.get(window, "${provider === 'recaptcha' ? 'grecaptcha' : provider}")?.reset();`;
}

function captchaElement({ element: { tag: name, attributes } }: CaptchaWidget): Markup {
  if (name.includes('-')) return { code: `{createElement(${jsLiteral(name)}, ${jsLiteral(attributes)})}` };
  const { class: className, ...rest } = attributes;
  return tag(name, { className, ...rest });
}

function component(target: SnippetTarget, endpoint: string, withToken: boolean): string {
  const { captcha } = target;
  const imports = [
    captcha?.element.tag.includes('-') && 'createElement',
    'type SyntheticEvent',
    captcha && 'useEffect',
    'useState',
  ];
  const fields = fieldsMarkup(target, {}).map((field) =>
    field.name === 'label' ? tag('div', {}, field) : field,
  );
  const markup = [...fields, ...(captcha ? [captchaElement(captcha)] : [])].map((node) =>
    print(node, JSX, '      '),
  );
  const token = `\n// This form is private. Whoever can open this page can read its token.\nconst TOKEN = ${jsLiteral(TOKEN_PLACEHOLDER)};`;
  return `import { ${imports.filter(Boolean).join(', ')} } from "react";

const ENDPOINT = ${jsLiteral(endpoint)};${withToken ? token : ''}

export default function ContactForm() {
  const [status, setStatus] = useState<"idle" | "sending" | "sent">("idle");
  const [problems, setProblems] = useState<string[]>([]);
${captcha ? captchaEffect(captcha) : ''}
  async function submit(event: SyntheticEvent<HTMLFormElement>) {
    event.preventDefault();
    const body = new FormData(event.currentTarget);
    setStatus("sending");
    try {
      const response = await fetch(ENDPOINT, { method: "POST", ${withToken ? 'headers: { Authorization: `Bearer ${TOKEN}` }, ' : ''}body });
      if (response.ok) return setStatus("sent");
      const answer: { message: string; errors?: Record<string, string[]> } = await response.json();
      const errors = Object.entries(answer.errors ?? {}).map(([name, messages]) => \`\${name}: \${messages.join(" ")}\`);
      setProblems(errors.length > 0 ? errors : [answer.message]);
    } catch {
      setProblems(["The form could not be sent. Please try again."]);
    }${captcha ? captchaReset(captcha) : ''}
    setStatus("idle");
  }

  if (status === "sent") return <p role="status">Thank you.</p>;

  return (
    <form method="post" acceptCharset="UTF-8" onSubmit={submit}>
${markup.join('\n')}
      <div role="alert">
        {problems.map((problem) => (
          <p key={problem}>{problem}</p>
        ))}
      </div>
      <button type="submit" disabled={status === "sending"}>Send</button>
    </form>
  );
}`;
}
