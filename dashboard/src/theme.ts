import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontSizes: { md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '1rem' }, h3: { fontSize: '0.875rem' } },
  },
  primaryColor: 'brand',
  primaryShade: { light: 7, dark: 6 },
  defaultRadius: 'md',
  respectReducedMotion: true,
  cursorType: 'pointer',
  black: '#1b1c1f',
  // prettier-ignore
  colors: {
    brand: ['#f0f0fe', '#dfdffc', '#c3c2fb', '#b3b2ff', '#a5a4ff', '#7573e8', '#5553dc', '#4341d1', '#3735b4', '#2c2a92'],
    dark: ['#ececef', '#c4c7ce', '#a2a6af', '#8a8f99', '#34363c', '#2b2d32', '#1f2125', '#141518', '#0f1012', '#0a0b0c'],
    red: ['#fef3f2', '#fee4e2', '#fecdca', '#ffb0a8', '#ff9b91', '#e5534b', '#c9302c', '#b42318', '#912018', '#7a271a'],
  },
  components: {
    Button: { defaultProps: { fw: 550 } },
    Checkbox: { defaultProps: { radius: 'sm' } },
    Modal: { defaultProps: { centered: true, padding: 'lg', closeButtonProps: { 'aria-label': 'Close' } } },
    Drawer: {
      defaultProps: { position: 'right', padding: 'lg', closeButtonProps: { 'aria-label': 'Close' } },
    },
    Menu: { defaultProps: { shadow: 'md', withinPortal: false, withInitialFocusPlaceholder: false } },
    Table: { defaultProps: { verticalSpacing: 'sm', horizontalSpacing: 'md' } },
  },
});

// The library's own greys and reds are too faint for WCAG AA.
export const colourVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#5b5f68',
    '--mantine-color-placeholder': '#6b707a',
    '--mantine-color-error': '#b42318',
    '--mantine-color-default-border': '#e3e4e8',
  },
  dark: {
    '--mantine-color-dimmed': '#a2a6af',
    '--mantine-color-error': '#ff9b91',
    '--mantine-color-default-border': '#2b2d32',
  },
});
