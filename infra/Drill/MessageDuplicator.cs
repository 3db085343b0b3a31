using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace CwPipeline.Drill;

/// <summary>
/// Tests that consumers are idempotent, by publishing every message on the five queues twice more: immediately, and
/// again when its work is probably done.
/// </summary>
internal sealed class MessageDuplicator(string broker) : IAsyncDisposable
{
    private const string CopyHeader = "drill-copy";

    private IConnection? connection;
    private int copies;

    public int Copies => copies;

    /// <summary>Starts duplicating. The exchanges must already exist. Call it again after a broker restart.</summary>
    public async Task Attach()
    {
        await DisposeAsync();
        connection = await PrivateBroker.Connect(broker);
        var channel = await connection.CreateChannelAsync();
        var queue = await channel.QueueDeclareAsync();
        foreach (var role in Deployment.Roles)
        {
            await channel.QueueBindAsync(queue.QueueName, role, "");
        }

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            if (delivery.BasicProperties.Headers?.ContainsKey(CopyHeader) != true)
            {
                var copy = new BasicProperties(delivery.BasicProperties) { Headers = new Dictionary<string, object?> { [CopyHeader] = 1 } };
                _ = Republish(channel, delivery.Exchange, copy, delivery.Body.ToArray());
            }

            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(queue.QueueName, autoAck: true, consumer);
    }

    public ValueTask DisposeAsync() => connection?.DisposeAsync() ?? default;

    // Fire and forget: a copy that fails because the broker restarts is not counted.
    private async Task Republish(IChannel channel, string exchange, BasicProperties properties, byte[] body)
    {
        foreach (var seconds in (int[])[0, 5])
        {
            await Task.Delay(TimeSpan.FromSeconds(seconds));
            await channel.BasicPublishAsync(exchange, "", mandatory: false, properties, body);
            Interlocked.Increment(ref copies);
        }
    }
}
