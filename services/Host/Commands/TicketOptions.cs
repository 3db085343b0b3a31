using System.CommandLine;
using CwPipeline.Core.Inputs.Tickets;

namespace CwPipeline.Host.Commands;

/// <summary>The options that say how to read weighbridges' exports.</summary>
internal sealed class TicketOptions
{
    public Option<string> Columns { get; } = new("--columns")
    {
        Description = "Which column of the tickets is which, by header or by number from 1, as in truck=Rego,net_t=7.",
        HelpName = "LIST",
    };

    public Option<string> Site { get; } = new("--site") { Description = "Where the tickets were weighed, if they do not say.", HelpName = "SITE" };

    public TicketFormat From(ParseResult args) => new(args.GetValue(Columns), args.GetValue(Site));
}
