using CwPipeline.Core.Inputs.Cells;
using CwPipeline.Core.Inputs.Tables;

namespace CwPipeline.Core.Inputs.Readers;

/// <summary>Each table's columns, with their common headers in English and Chinese.</summary>
internal static class Columns
{
    public const string SiteIds = "siteid sitecode siteno 站点编号 工地编号 场地编号 站点 工地 场地 地点 点位";
    public const string SiteNames = "sitename 站点名称 工地名称 场地名称";
    private const string FleetIds = "fleetid 车队编号 车队 fleetname 车队名称";
    private const string Phones = "phonenumber phoneno driverphone mobile mobilenumber mobilephone cellphone telephone tel phones phone1 " +
        "司机电话 驾驶员电话 司机手机 司机手机号 手机 手机号 手机号码 联系电话 联络电话 电话 电话号码 联系方式";

    public static readonly Column Material = new(
        "material", "materialtype wastetype waste 物料 物料类型 物料种类 物料名称 材料 材料类型 材料名称 品类 种类 垃圾类型 垃圾种类 渣土类型", IsOptional: true);
    private static readonly Column Fleet = new("fleet", FleetIds);
    private static readonly Column Power = new("power", "powertype fuel fueltype energy 动力 动力类型 能源 能源类型 燃料");
    private static readonly Column Carrier = new("carrier", "haulier hauler 承运方 承运商 承运人 承运单位 承运企业 运输企业 运输公司 运输单位", IsOptional: true);
    private static readonly Column From = new("from", "origin fromsite source start 起点 出发地 始发地");
    private static readonly Column To = new("to", "destination tosite dest end 终点 目的地");
    private static readonly Column Latitude = new("lat", "latitude 纬度 gpslat gcjlat latgcj02", Quantity.Degrees);
    private static readonly Column Longitude = new("lon", "longitude lng long 经度 gpslon gpslng gcjlon gcjlng longcj02 lnggcj02", Quantity.Degrees);
    public static readonly Column Truck = new(
        "truck", "truckid vehicleid vehicle plate licenseplate 车牌号 车牌 车牌号码 车号 车辆编号 车辆 deviceid device machine imei vin 设备号 终端号");

    private static readonly Column Tonnes = new(
        "tonnes",
        "tons t tonnage weight netweight mass quantity qty amount demand kg kilograms 吨数 吨 吨位 重量 净重 数量 运量 需求量 清运量 产生量 千克 公斤",
        Quantity.Weight);

    public static IReadOnlyList<Column> Sites { get; } =
    [
        new("site", $"{SiteIds} id 编号 facility {SiteNames} name 名称"),
        new("kind", "type sitetype sitekind category 类型 类别 站点类型 场地类型"),
        new("trucks_per_interval", "bays loadingbays 装卸位 装卸位数 车位 车位数 每时段车辆数 每时段车数", Quantity.Count),
        new("name", $"{SiteNames} 名称", IsOptional: true),
        Latitude with { IsOptional = true },
        Longitude with { IsOptional = true },
        new("open_hours", "openinghours servicehours hours workinghours 开放时间 营业时间 作业时间 工作时间", IsOptional: true),
        new("pollution_per_tonne", "pollutionperton pollutionfactor 每吨污染 每吨污染量 污染系数", Quantity.Plain, IsOptional: true),
        new("accepts", "acceptedmaterials materials 接收物料 可接收物料 接收类型", IsOptional: true),
        new("daily_limit_t", "dailylimit dailycapacity intakelimit 日处理上限 日处理量 日处理能力 日接收上限 每日上限", Quantity.Weight, IsOptional: true),
        new("service_minutes", "servicetime loadingtime 装卸时长 装卸时间 装卸用时 服务时长 作业时长 service", Quantity.Duration, IsOptional: true),
        new("zone", "zones 限行区域 限行区 管控区域 区域 所在区域 所属区域", IsOptional: true),
        Carrier,
        new("charge_kw", "charge chargepower chargingpower chargerpower 充电功率 充电桩功率", Quantity.Power, IsOptional: true),
        new("market_fee", "marketfeepertonne gatefee tippingfee 市场价 市场处置费 市场处理费 处置费 处理费", Quantity.Money, IsOptional: true),
    ];

    public static IReadOnlyList<Column> Fleets { get; } =
    [
        new("fleet", $"{FleetIds} id 编号 name 名称"),
        Power,
        new("trucks", "truckcount numberoftrucks vehicles count 车辆数 车辆数量 车数 数量", Quantity.Count),
        new("payload_t", "payload capacity 载重 载重量 额定载重 核定载质量", Quantity.Weight),
        new("empty_weight_t", "emptyweight tare tareweight curbweight kerbweight 自重 空重 空车重量 整备质量", Quantity.Weight),
        new("fixed_cost", "fixedcostpertruck 固定成本 固定费用", Quantity.Money),
        new("driving_cost_per_hour", "costperhour hourlycost 每小时行驶成本 每小时成本 小时成本 行驶成本元小时 行驶成本每小时 drivingcosthour", Quantity.Money),
        new("depot", "depotid 车场 所属车场 停车场", IsOptional: true),
        new("cost_per_km", "costkm drivingcostperkm 每公里成本 每公里费用 每公里行驶成本 公里成本 里程成本", Quantity.MoneyPerKm, IsOptional: true),
        new("carries", "materials 可运物料 可运输物料 承运物料 运输物料 可装物料", IsOptional: true),
        Carrier,
        new("battery_kwh", "battery batterycapacity batterysize 电池容量 电池电量 电池", Quantity.Energy, IsOptional: true),
        new("kwh_per_km_empty", "emptykwhperkm kwhkmempty 空载电耗 空车电耗 空载能耗 空载每公里电耗 电耗空载", Quantity.EnergyPerKm, IsOptional: true),
        new("kwh_per_km_loaded", "loadedkwhperkm kwhkmloaded 满载电耗 重载电耗 重车电耗 满载能耗 满载每公里电耗 电耗满载", Quantity.EnergyPerKm, IsOptional: true),
    ];

    /// <summary>The fleets table beside a trucks table, which may give every fleet's size.</summary>
    public static IReadOnlyList<Column> ListedFleets { get; } =
        [.. Fleets.Select(column => column with { IsOptional = column.IsOptional || column.Name == "trucks" })];

    /// <summary>The columns of the bans table that release 0.2.0 read.</summary>
    public static IReadOnlyList<Column> EarlierBans { get; } =
    [
        new("hours", "between time times window 限行时段 禁行时段 限行时间 禁行时间 时段 时间段 时间", IsOptional: true),
        new("zone", "zones area 限行区域 禁行区域 限行区 管控区域 区域", IsOptional: true),
        Fleet with { IsOptional = true },
        Power with { IsOptional = true },
        new("date", "servicedate day 日期 限行日期 禁行日期", IsOptional: true),
    ];

    public static IReadOnlyList<Column> BanPeriod { get; } =
    [
        new("from_date", "startdate datefrom validfrom effectivefrom firstday 开始日期 起始日期 生效日期 起日 from start", IsOptional: true),
        new("until_date", "enddate todate dateto dateuntil validuntil validto lastday 结束日期 截止日期 终止日期 止日 until to end", IsOptional: true),
        new("days", "weekdays weekday daysofweek dayofweek daysoftheweek 星期 星期几 周几 每周 限行星期 限行日 禁行日 适用日 day", IsOptional: true),
    ];

    public static IReadOnlyList<Column> Bans { get; } = [.. EarlierBans, .. BanPeriod];

    public static IReadOnlyList<Column> Trucks { get; } =
    [
        new("truck", "plate licenseplate licenceplate numberplate registration 车牌号 车牌 车牌号码 车号 truckid vehicleid vehicle 车辆编号 车辆"),
        new("fleet", $"{FleetIds} 所属车队"),
        new("driver", "drivername 司机 驾驶员 司机姓名 驾驶员姓名", IsOptional: true),
        new("phone", Phones, IsOptional: true) { HoldsDigits = true },
        new("out_of_service", "outofservicedates unavailable 停运日期 停用日期 停驶日期 维修日期 停运", IsOptional: true),
    ];

    public static IReadOnlyList<Column> Demand { get; } =
    [
        new("date", "servicedate day 日期 作业日期 运输日期"),
        new("site", $"{SiteIds} {SiteNames} location"),
        Tonnes,
        Material,
        new("unit", "units uom unitofmeasure unitofmeasurement measurementunit measure weightunit quantityunit 计量单位 重量单位 数量单位 单位", IsOptional: true),
    ];

    public static IReadOnlyList<Column> Distances { get; } =
    [
        From,
        To,
        new("km", "distance dist kilometres kilometers metres meters 距离 里程 运距 公里 公里数 千米", Quantity.Length),
        new("minutes", "duration traveltime drivingtime time min mins seconds 分钟 时间 时长 行驶时间 用时", Quantity.Duration, IsOptional: true),
    ];

    public static IReadOnlyList<Column> Fees { get; } =
    [
        new("facility", $"site 处置场 消纳场 处理厂 设施 {SiteIds}"),
        Fleet,
        new("fee_per_tonne", "feeperton fee 每吨费用 每吨处置费 处置费 处理费", Quantity.Money),
        Material,
    ];

    public static IReadOnlyList<Column> Bonuses { get; } = [Fleet, new("bonus_per_loaded_km", "bonusperkm bonus 每公里补贴 补贴", Quantity.Money)];

    public static IReadOnlyList<Column> Charges { get; } =
        [Fleet, new("charge_per_km", "charge dieselcharge 每公里收费 里程费 柴油里程费 收费", Quantity.MoneyPerKm)];

    public static IReadOnlyList<Column> Dispatch { get; } =
    [
        Truck,
        Fleet,
        new("leg", "legno 段 段号 趟次", Quantity.Count),
        From,
        To,
        new("depart", "departure departuretime 出发 出发时间") { HoldsTimes = true },
        new("arrive", "arrival arrivaltime 到达 到达时间") { HoldsTimes = true },
        Material with { IsOptional = false },
        Tonnes,
    ];

    public static IReadOnlyList<Column> Disruptions { get; } =
    [
        new("planned_at"), new("kind"), new("truck"), new("fleet"), new("site"), new("from"), new("until"), new("material"), Tonnes,
        new("zone", IsOptional: true), new("power", IsOptional: true), new("hours", IsOptional: true),
    ];

    public static IReadOnlyList<Column> Trace { get; } =
    [
        new("time", "timestamp datetime gpstime fixtime recordedat utc ts 定位时间 gps时间 时间 " +
            "timeutc utctime timestamputc datetimeutc utcdatetime timegmt utc时间 北京时间 localtime devicetime")
        {
            HoldsTimes = true,
        },
        Latitude,
        Longitude,
        Truck with { IsOptional = true },
        new("date", "日期", IsOptional: true),
        Fleet with { IsOptional = true },
        new("time_zone", "tz utcoffset 时区", IsOptional: true),
        new("datum", "crs coordinatesystem coordtype 坐标系 坐标类型", IsOptional: true),
        new("valid", "validity isvalid gpsvalid fixvalid fix gpsfix fixquality fixtype fixstatus gpsstatus 定位状态 是否定位 是否有效 有效", IsOptional: true),
    ];
}
