using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace CwPipeline.Drill;

/// <summary>Taps the five queues' exchanges, and publishes each message again: once at once, and once when its work is likely done.</summary>
internal sealed class Duplicator(string broker) : IAsyncDisposable
{
    private const string Mark = "drill-copy";

    private IConnection? connection;
    private int copies;

    public int Copies => copies;

    /// <summary>The exchanges must exist. Call it again after the broker has restarted.</summary>
    public async Task Tap()
    {
        await DisposeAsync();
        connection = await PrivateBroker.Connect(broker);
        var channel = await connection.CreateChannelAsync();
        var tap = await channel.QueueDeclareAsync();
        foreach (var role in Deployment.Roles)
        {
            await channel.QueueBindAsync(tap.QueueName, role, "");
        }

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            if (delivery.BasicProperties.Headers?.ContainsKey(Mark) != true)
            {
                var copy = new BasicProperties(delivery.BasicProperties) { Headers = new Dictionary<string, object?> { [Mark] = 1 } };
                _ = Repeat(channel, delivery.Exchange, copy, delivery.Body.ToArray());
            }

            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(tap.QueueName, autoAck: true, consumer);
    }

    public ValueTask DisposeAsync() => connection?.DisposeAsync() ?? default;

    // A copy that a broker restart cuts off is not counted, and nobody waits for it.
    private async Task Repeat(IChannel channel, string exchange, BasicProperties properties, byte[] body)
    {
        foreach (var seconds in (int[])[0, 5])
        {
            await Task.Delay(TimeSpan.FromSeconds(seconds));
            await channel.BasicPublishAsync(exchange, "", mandatory: false, properties, body);
            Interlocked.Increment(ref copies);
        }
    }
}
