import { type ReactElement, useEffect, useRef } from 'react';
import { createRoot } from 'react-dom/client';
import { Analyse } from './pages/Analyse.tsx';
import { Compare } from './pages/Compare.tsx';
import { Dataset } from './pages/Dataset.tsx';
import { Region } from './pages/Region.tsx';
import { Regions } from './pages/Regions.tsx';
import { Samples } from './pages/Samples.tsx';
import { Sequence } from './pages/Sequence.tsx';
import { Tools } from './pages/Tools.tsx';
import { Link, useUrl } from './router.tsx';
import { useQuery } from './use-query.ts';
import './style.css';

const SECTIONS: Record<string, { title: string; view(id?: string): ReactElement }> = {
  '': { title: 'Analyse', view: (id) => (id ? <Dataset id={id} /> : <Analyse />) },
  samples: { title: 'Samples', view: (id) => (id ? <Dataset id={id} /> : <Samples />) },
  regions: { title: 'Regions', view: (id) => (id ? <Region id={id} /> : <Regions />) },
  compare: { title: 'Compare', view: () => <Compare /> },
  sequence: { title: 'Sequence', view: () => <Sequence /> },
  tools: { title: 'Tools', view: () => <Tools /> },
};

function App(): ReactElement {
  const { pathname } = useUrl();
  const [, first, id] = pathname.split('/');
  const current = Object.hasOwn(SECTIONS, first) ? first : '';
  const meta = useQuery<{ meta: { demo: boolean; version: string } }>('{ meta { demo version } }').data?.meta;
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);
  useEffect(() => {
    // As a page load would, for those who read by keyboard or screen reader.
    if (shownPath.current === pathname) return;
    shownPath.current = pathname;
    main.current?.focus();
    scrollTo(0, 0);
  }, [pathname]);
  return (
    <>
      <a className="skip" href="#content">
        Skip to the content
      </a>
      <header className="top">
        <Link className="brand" href="/">
          <img src="/assets/icon.svg" alt="" width={28} height={28} /> rlbase
        </Link>
        <nav aria-label="Main">
          {Object.entries(SECTIONS).map(([path, { title }]) => (
            <Link key={path} href={`/${path}`} aria-current={path === current ? 'page' : undefined}>
              {title}
            </Link>
          ))}
          <a href="/graphql">API</a>
        </nav>
      </header>
      {meta?.demo && (
        <p className="banner">
          The samples here are generated demo data. Load the real catalog with <code>rlbase import</code>, then reload
          this page.
        </p>
      )}
      <main id="content" key={pathname} ref={main} tabIndex={-1}>
        {SECTIONS[current].view(id && decodeURIComponent(id))}
      </main>
      <footer>
        rlbase-graphql {meta?.version}. RLBase and RLSeq are the work of the Bishop laboratory
        (doi:10.1093/nar/gkac732); this project is independent of it.
      </footer>
    </>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(<App />);
