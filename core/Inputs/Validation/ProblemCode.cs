using CwPipeline.Domain;

namespace CwPipeline.Core.Inputs.Validation;

/// <summary>
/// A kind of input problem, with its remedy. An id that begins with E is an error and stops a run; W is a warning. Ids are never reused.
/// </summary>
internal sealed record ProblemCode(string Id, string Remedy)
{
    public static readonly ProblemCode MissingTable = new("E101", "Add the file. cw init writes an example of each.");
    public static readonly ProblemCode DuplicateTable = new("E102", "Keep one of them.");
    public static readonly ProblemCode UnknownEncoding = new("E103", "Save the file as CSV UTF-8 or xlsx, or set encoding in settings.json.");
    public static readonly ProblemCode DamagedFile = new("E104", "Open the file, mend that place, and save it again.");
    public static readonly ProblemCode OverLimit = new("E105", "Split the input, such as into districts or days.");
    public static readonly ProblemCode BadPath = new("E106", "Check the path, and the right to read it.");
    public static readonly ProblemCode NotEditable = new("E107", "Download the file, change it there, and upload it.");
    public static readonly ProblemCode GuessedEncoding =
        new("W101", "If the names come out wrong, set encoding in settings.json, or save the file as UTF-8.");
    public static readonly ProblemCode UnreadFile = new("W102", "If it matters, give it the documented name and format.");
    public static readonly ProblemCode StaleFormulas = new("W103", "Open the workbook, let it calculate, and save it again.");
    public static readonly ProblemCode WorkbookBecomesCsv = new("W104", "To keep those, change the workbook itself and upload it.");

    public static readonly ProblemCode MissingColumn = new("E201", "Add the column, or give it that name.");
    public static readonly ProblemCode MisspeltColumn = new("E202", "Correct the header.");
    public static readonly ProblemCode DuplicateColumn = new("E203", "Rename or remove one of them.");
    public static readonly ProblemCode UnknownUnit = new("E204", "Convert the figures, and name their unit in the header, as in weight (kg).");
    public static readonly ProblemCode UnmappedColumn = new("E205", "Say which column is which: with --columns, or in the console's form.");
    public static readonly ProblemCode UnappliedColumn =
        new("E206", "Say it with the documented columns. If the bans hold without it, move it to a column named note.");
    public static readonly ProblemCode UnusedColumn = new("W201", "If it matters, give it one of the documented names.");
    public static readonly ProblemCode NotData = new("W202", "Nothing, unless it was meant as data.");
    public static readonly ProblemCode WrongTotal = new("W203", "Look for a lost or added row.");
    public static readonly ProblemCode Hidden = new("W204", "Delete it from the workbook if it should not count.");
    public static readonly ProblemCode UnusedHeaderText = new("W205", "Convert the column to what the manual gives for it.");
    public static readonly ProblemCode Assumed = new("W206", "Nothing, if that is right. Otherwise state it, as the message says.");

    public static readonly ProblemCode EmptyCell = new("E301", "Fill it in.");
    public static readonly ProblemCode BadNumber = new("E302", "Write a plain number.");
    public static readonly ProblemCode AmbiguousNumber = new("E303", "Leave out thousands separators, or set decimalMark in settings.json.");
    public static readonly ProblemCode OutOfRange = new("E304", "Correct the figure, and check its unit.");
    public static readonly ProblemCode BadTime = new("E305", "Write it as in the example.");
    public static readonly ProblemCode AmbiguousDate = new("E306", "Write the year first, as in 2026-03-02, or set dateOrder in settings.json.");
    public static readonly ProblemCode BadChoice = new("E307", "Use one of the listed words.");
    public static readonly ProblemCode RaggedRow = new("E308", "Put quotes around a value that holds the separator.");
    public static readonly ProblemCode NegativeTonnes = new("E309", "Give the tonnes above zero. The site's kind says which way they go.");
    public static readonly ProblemCode ExcessiveTonnes =
        new("E310", "Replace a placeholder with the real figure. For kilograms, say kg in the header.");
    public static readonly ProblemCode LooksLikeFormula = new("E311", "Begin it with another character.");
    public static readonly ProblemCode FinerThanCents = new("E312", "Round it to two decimals.");
    public static readonly ProblemCode NoEffect = new("W301", "Empty the cell, or check the site's kind.");
    public static readonly ProblemCode RowSkipped = new("W302", "Mend the row and send the table again. Its demand is not planned.");
    public static readonly ProblemCode TicketHeld = new("W303", "If it should be paid, have it sent again, or release it once it is settled.");
    public static readonly ProblemCode RoundedPhone = new("W304", "Format the column as text, and type the number again.");

    public static readonly ProblemCode UnknownName = new("E401", "Correct the name, or add it to its table.");
    public static readonly ProblemCode Duplicate = new("E402", "Merge the two rows, or remove one.");
    public static readonly ProblemCode WrongKind = new("E403", "Correct the site, or its kind.");
    public static readonly ProblemCode NothingToPlan = new("E404", "Add the rows.");
    public static readonly ProblemCode NoSuchDay = new("E405", "Name one of the demand's dates.");
    public static readonly ProblemCode SiteOfTwoKinds = new("E406", "Give it two ids, one for each kind, with the same coordinates.");
    public static readonly ProblemCode WaitingFeedFails = new("E407", "Send a corrected feed first, and then change the setup.");
    public static readonly ProblemCode UnusedName = new("W401", "Correct the name if it is a slip.");
    public static readonly ProblemCode FeedNoLongerFits = new("W402", "Send a corrected feed for that date.");
    public static readonly ProblemCode OrdersStay =
        new("W403", "Call the drivers if they do. Any later revision of that date follows the new setup.");
    public static readonly ProblemCode BanLapses = new("W404", "Lift the ban, and add it again with today's names.");
    public static readonly ProblemCode RatesChange = new("W405", "Tell the fee office. The next scheme or tariff is designed with this setup.");
    public static readonly ProblemCode CarrierGone = new("W406", "Correct the carrier's name, or revoke the token.");
    public static readonly ProblemCode SchemeFixed = new("W407", "If the fixed scheme is wrong, an approver can reprice the dates with cw reprice.");

    public static readonly ProblemCode SwappedCoordinates = new("E501", "Swap the two values: lat is the distance north, and lon the distance east.");
    public static readonly ProblemCode MissingCoordinates = new("E502", "Give both lat and lon, or add a distances table.");
    public static readonly ProblemCode FarSite = new("W501", "Check its coordinates for a lost digit or sign.");
    public static readonly ProblemCode NoRoads = new("W502", "Add its distances, both ways.");
    public static readonly ProblemCode SharedPlace = new("W503", "If the sites have separate gates, give each its own coordinates.");

    public static readonly ProblemCode BadJson = new("E601", "Look for a missing quote, comma or brace.");
    public static readonly ProblemCode UnknownSetting = new("E602", "Correct its name.");
    public static readonly ProblemCode BadSetting = new("E603", "Correct its value.");
    public static readonly ProblemCode MarketFeeOutsideRange = new("W601", "Widen minFee and maxFee, or leave them out.");

    public static readonly ProblemCode OverBayCapacity = new("W701", "Check the figure and its unit, or add bays or open hours.");
    public static readonly ProblemCode UnhandledMaterial = new("W702", "Correct the material, or add it to what a facility accepts.");
    public static readonly ProblemCode ShiftUnderWay =
        new("W703", "Call the drivers whose orders change. If the feed is wrong, withdraw it in the day's log.");
    public static readonly ProblemCode NoFleetMayHaul = new("W704", "Add the material to what a fleet carries, or correct the site's carrier.");
    public static readonly ProblemCode PartLoad = new("W705", "Check the figure and its unit, or save it up for a fuller load.");

    public static readonly ProblemCode BadDisruption = new("E801", "Correct the report, and ask for the replan again.");
    public static readonly ProblemCode BadOrders = new("E802", "Give the orders that the trucks are following, with their scenario and scheme.");

    public static readonly ProblemCode BadBattery = new("E901", "Give an electric fleet all three figures, and a diesel fleet none.");
    public static readonly ProblemCode NeedsOperations = new("E902", "Set rules to operations, or take it out.");
    public static readonly ProblemCode BadBreak = new("E903", "Give each break a window of its own, at least as long as the break.");
    public static readonly ProblemCode IdleRule = new("W901", "Correct it, or take it out.");
    public static readonly ProblemCode RosterDiffers = new("W902", "List the missing trucks, or empty the fleet's trucks cell.");
    public static readonly ProblemCode NoBreak = new("W903", "Add breaks to settings.json.");
    public static readonly ProblemCode NoBattery = new("W904", "Give its battery_kwh, kwh_per_km_empty and kwh_per_km_loaded.");

    public bool IsError => Id[0] == 'E';

    /// <summary>The exception for a single problem that stops all further reading.</summary>
    public BadInputException ToException(string place, string cause)
    {
        var problem = new Problem(this, place, cause);
        return new BadInputException($"{problem}") { Problems = [problem.ToInputProblem()] };
    }
}
