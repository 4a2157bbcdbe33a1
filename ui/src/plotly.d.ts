declare module "plotly.js-strict-dist-min" {
  const plotly: {
    newPlot(element: HTMLElement, figure: object): Promise<unknown>;
    purge(element: HTMLElement): void;
  };
  export default plotly;
}
