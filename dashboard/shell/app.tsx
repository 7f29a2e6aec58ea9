import { type ReactNode, useEffect, useRef } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { AccessContext, useAccessQuery } from "../api/access.ts";
import { DiscrepanciesPage } from "../pages/discrepancies/discrepancies-page.tsx";
import { FormulasPage } from "../pages/formulas/formulas-page.tsx";
import { ItemPage } from "../pages/formulas/item-page.tsx";
import { HomePage } from "../pages/home/home-page.tsx";
import { BusiestMarket, MarketPage } from "../pages/market/market-page.tsx";
import { StatusPage } from "../pages/status/status-page.tsx";
import { TokenPage } from "../pages/token/token-page.tsx";
import { WalletPage, WalletSearchPage } from "../pages/wallet/wallet-page.tsx";
import { Page } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Footer, Header, StaleBanner } from "./frame.tsx";
import { KeyDialog } from "./key-dialog.tsx";

/** The gateway answers these paths with index.html: a new first segment needs a line in gateway/site too. */
function Routes(): ReactNode {
  return (
    <Switch>
      <Route path="/" component={HomePage} />
      <Route path="/tokens" component={HomePage} />
      <Route path="/tokens/:address">{(params) => <TokenPage {...params} />}</Route>
      <Route path="/markets" component={BusiestMarket} />
      <Route path="/markets/:token/:paymentToken">{(params) => <MarketPage {...params} />}</Route>
      <Route path="/wallets" component={WalletSearchPage} />
      <Route path="/wallets/:address">{(params) => <WalletPage {...params} />}</Route>
      <Route path="/discrepancies" component={DiscrepanciesPage} />
      <Route path="/formulas" component={FormulasPage} />
      <Route path="/formulas/:furnace/items/:itemId">{(params) => <ItemPage {...params} />}</Route>
      <Route path="/status" component={StatusPage} />
      <Route>
        <Page title="No such page" lead={<Link href="/">Go to the list of tokens</Link>} />
      </Route>
    </Switch>
  );
}

export function App(): ReactNode {
  const access = useAccessQuery();
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // As after a page load, the keyboard and a screen reader start again from the top of the content.
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    main.current?.focus();
    scrollTo(0, 0);
  }, [path]);

  return (
    <>
      <a className="skip" href="#content">
        Skip to content
      </a>
      <Header keyName={access.data?.keyName} />
      <StaleBanner />
      <main id="content" ref={main} tabIndex={-1}>
        <Loaded from={access}>
          {(granted) => (
            <AccessContext value={granted}>
              <Routes key={path} />
            </AccessContext>
          )}
        </Loaded>
      </main>
      <Footer />
      <KeyDialog access={access.data} />
    </>
  );
}
