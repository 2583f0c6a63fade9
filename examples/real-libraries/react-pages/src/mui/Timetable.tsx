import { useLoaderData } from '@esmx/router-react';
import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import { DataGrid, type GridColDef } from '@mui/x-data-grid';
import type { Train } from 'libs-router/api';
import { type ReactElement, useState } from 'react';

const COLUMNS: GridColDef<Train>[] = [
  { field: 'id', headerName: 'Train', width: 100 },
  { field: 'from', headerName: 'From', width: 170 },
  { field: 'to', headerName: 'To', width: 170 },
  { field: 'leaves', headerName: 'Leaves', width: 120 },
  { field: 'hours', headerName: 'Hours', type: 'number', width: 120 },
  { field: 'price', headerName: 'Euros', type: 'number', width: 120 },
];

export function Timetable(): ReactElement {
  const trains = useLoaderData<Train[]>();
  const [travellers, setTravellers] = useState(1);
  const rows = trains.map((train) => ({ ...train, price: train.price * travellers }));
  return (
    <>
      <h1>Timetable</h1>
      <p className="lead">
        MUI comes from a provider. The data grid is this team's own, and uses the same copy.
      </p>
      <Alert severity="success">All {trains.length} trains are on time tonight.</Alert>
      {/* The grid measures the page, and so draws itself in the browser only. */}
      <div style={{ height: 320, margin: '24px 0' }}>
        <DataGrid rows={rows} columns={COLUMNS} hideFooter />
      </div>
      <Button variant="contained" onClick={() => setTravellers(travellers + 1)}>
        Travellers: {travellers}
      </Button>
    </>
  );
}
