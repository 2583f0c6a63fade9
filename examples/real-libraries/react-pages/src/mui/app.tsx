import { defineReactApp } from '@esmx/router-react';
import { createTheme, ThemeProvider } from '@mui/material/styles';

const theme = createTheme({ palette: { primary: { main: '#4f46e5' } } });

// Emotion writes its styles into the markup by itself.
export const app = defineReactApp({
  wrap: (children) => <ThemeProvider theme={theme}>{children}</ThemeProvider>,
});
