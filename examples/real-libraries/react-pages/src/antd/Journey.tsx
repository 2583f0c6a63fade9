import { Button, Card, Steps, Tag } from 'antd';
import { type ReactElement, useState } from 'react';

const STOPS = [
  { title: 'Vienna', content: '21:27' },
  { title: 'Salzburg', content: '00:30' },
  { title: 'Udine', content: '06:23' },
  { title: 'Venice', content: '08:34' },
];

export function Journey(): ReactElement {
  const [travellers, setTravellers] = useState(1);
  return (
    <>
      <h1>Your journey</h1>
      <p className="lead">Ant Design makes its styles as it renders, and the head gets them.</p>
      <Card title="Train N40" extra={<Tag color="green">On time</Tag>} style={{ marginBottom: 24 }}>
        <Steps current={1} items={STOPS} responsive={false} />
      </Card>
      <Button type="primary" size="large" onClick={() => setTravellers(travellers + 1)}>
        {`Travellers: ${travellers}`}
      </Button>
    </>
  );
}
