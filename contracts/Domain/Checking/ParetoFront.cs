using System.Runtime.CompilerServices;

namespace CwPipeline.Domain.Checking;

/// <summary>The partial tours at one node that no other beats in both charge and value, in order of falling charge and so of rising value.</summary>
internal struct ParetoFront
{
    // The same legs in another order add up to values that differ by rounding alone. Such labels merge, and keep the higher value.
    private const double Noise = 1e-11;

    private Label[]? labels;
    private int count;

    public readonly ReadOnlySpan<Label> Labels => labels.AsSpan(0, count);

    public void Clear() => count = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double kwh, double value)
    {
        var front = labels ??= new Label[4];
        var place = 0;
        for (var end = count; place < end;)
        {
            var middle = (place + end) / 2;
            (place, end) = front[middle].Kwh >= kwh ? (middle + 1, end) : (place, middle);
        }

        if (place > 0 && front[place - 1].Value >= value - Noise)
        {
            front[place - 1] = new Label(front[place - 1].Kwh, double.MaxNative(front[place - 1].Value, value));
            return;
        }

        place -= place > 0 && front[place - 1].Kwh == kwh ? 1 : 0;
        var kept = place;
        for (; kept < count && front[kept].Value <= value + Noise; kept++)
        {
            value = double.MaxNative(value, front[kept].Value);
        }

        if (kept == place && count == front.Length)
        {
            Array.Resize(ref labels, 2 * count);
        }

        if (kept != place + 1)
        {
            labels.AsSpan(kept, count - kept).CopyTo(labels.AsSpan(place + 1));
            count += place + 1 - kept;
        }

        labels[place] = new Label(kwh, value);
    }

    /// <summary>A partial tour: the charge that it has left, and its value so far.</summary>
    internal readonly record struct Label(double Kwh, double Value);
}
