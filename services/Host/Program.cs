using System.Globalization;
using System.Text;
using CwPipeline.Host;

StartupProfile.Start(args);
CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await Cli.Run(args, Console.Out, Console.Error);
