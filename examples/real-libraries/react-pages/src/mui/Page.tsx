import { Button } from '@mui/material';
import type { ReactElement } from 'react';

export default function Page(): ReactElement {
  return <Button variant="contained">MUI</Button>;
}
