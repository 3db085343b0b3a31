using CwPipeline.Nights.Alerts;
using CwPipeline.Nights.Approval;
using CwPipeline.Nights.Drivers;
using CwPipeline.Nights.Fallback;
using CwPipeline.Nights.Record;
using CwPipeline.Nights.Retention;
using CwPipeline.Nights.Scheduling;
using CwPipeline.Nights.Settlement;
using CwPipeline.Nights.Setups;
using CwPipeline.Nights.Tariffs;
using CwPipeline.Platform.Hosting;
using CwPipeline.Platform.Runs;
using Microsoft.Extensions.DependencyInjection;

namespace CwPipeline.Nights;

/// <summary>Registers the nightly workflow. It has no process of its own: each service hosts the part that it needs.</summary>
internal static class NightsSetup
{
    /// <summary>What every process needs, since any of them may commit a step of a night's run.</summary>
    public static IServiceCollection AddNights(this IServiceCollection services, NightOptions options) => services
        .AddSingleton(options)
        .AddSingleton<IRunPolicy, NightRunPolicy>()
        .AddSingleton<SetupRepository>()
        .AddSingleton<NightRepository>()
        .AddSingleton<ReceiptRepository>()
        .AddSingleton<NightStarter>()
        .AddSingleton<CarryOverService>()
        .AddSingleton<FactRepository>()
        .AddSingleton<FactService>()
        .AddSingleton<DayRecordReader>()
        .AddSingleton<DayFactsReader>()
        .AddSingleton<ReplanDrafter>()
        .AddSingleton<DayPlanner>()
        .AddSingleton<LogService>()
        .AddSingleton<DriverReportRepository>()
        .AddSingleton<DriverReportService>()
        .AddSingleton<AmendmentService>()
        .AddSingleton<ReplanService>()
        .AddSingleton<ApprovalMode>()
        .AddSingleton<ApprovalService>()
        .AddSingleton<ProposalService>()
        .AddSingleton<TariffRepository>()
        .AddSingleton<TariffStarter>()
        .AddSingleton<TariffApprovalService>()
        .AddSingleton<TariffMonitor>()
        .AddSingleton<TariffAlerts>()
        .AddSingleton<TariffProposalAlerts>()
        .AddSingleton<LedgerRepository>()
        .AddSingleton<LedgerQueries>()
        .AddSingleton<SummaryRepository>()
        .AddSingleton<TicketSearch>()
        .AddSingleton<FixedTerms>()
        .AddSingleton<TermsFinder>()
        .AddSingleton<LedgerWriter>()
        .AddSingleton<ColumnMappingRepository>()
        .AddSingleton<RulingService>()
        .AddSingleton<RepricingService>()
        .AddSingleton<PaymentService>()
        .AddSingleton<SettlementService>()
        .AddSingleton<PeriodService>()
        .AddSingleton<RetentionService>()
        .AddSingleton<SchemeInForceService>();

    /// <summary>
    /// Adds the jobs that store the configured setup and start nights and tariffs on time. An invalid schedule or scenario throws at startup.
    /// </summary>
    public static IServiceCollection AddSchedule(this IServiceCollection services, NightOptions options) => services
        .AddSingleton(Schedule.Parse(options.Schedule))
        .AddPeriodicJob<Scheduler>()
        .AddPeriodicJob<CatchUpJob>()
        .AddPeriodicJob<TariffJob>()
        .AddPeriodicJob<NightProposalAlertJob>()
        .AddSingleton(new InitialSetupJob.Source(options.Scenario is null ? null : SetupFiles.ReadConfigured(options.Scenario)))
        .AddPeriodicJob<InitialSetupJob>();

    /// <summary>Adds the jobs that end an overrunning fee design, write each night's orders to their folder, and prune the store.</summary>
    public static IServiceCollection AddOrderDelivery(this IServiceCollection services) =>
        services.AddPeriodicJob<DesignCutoffJob>().AddPeriodicJob<OrdersPublisher>().AddPeriodicJob<RetentionJob>();
}
