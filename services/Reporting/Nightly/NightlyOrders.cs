using CwPipeline.Platform.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Reporting.Nightly;

/// <summary>What the reporting service does besides its stages: it sees that each night's orders go out.</summary>
internal static class NightlyOrders
{
    public static IServiceCollection AddNightlyOrders(this IServiceCollection services) => services.AddChore<CutoffWatch>().AddChore<OrdersFolder>();
}
