//! Every label, in English, Japanese and Simplified Chinese. The translations are model-translated.

/// One label in the three languages; `{}` stands for a value.
#[derive(Clone, Copy)]
pub struct Label(pub [&'static str; 3]);

macro_rules! labels {
    ($($name:ident $en:literal $ja:literal $zh:literal;)*) => {
        $(pub const $name: Label = Label([$en, $ja, $zh]);)*
        #[cfg(test)]
        const ALL: &[Label] = &[$($name),*];
    };
}

labels! {
    // Headings
    EEW_WARNING "EARTHQUAKE WARNING" "緊急地震速報（警報）" "紧急地震速报（警报）";
    EEW_FORECAST "EARTHQUAKE FORECAST" "緊急地震速報（予報）" "地震预警（预报）";
    QUAKE "EARTHQUAKE REPORT" "地震情報" "地震信息";
    TSUNAMI_MAJOR "MAJOR TSUNAMI WARNING" "大津波警報" "大海啸警报";
    TSUNAMI_WARNING "TSUNAMI WARNING" "津波警報" "海啸警报";
    TSUNAMI_ADVISORY "TSUNAMI ADVISORY" "津波注意報" "海啸注意报";
    TSUNAMI_FORECAST "TSUNAMI FORECAST" "津波予報" "海啸预报";
    TSUNAMI_LIFTED "TSUNAMI ALERTS LIFTED" "津波警報等の解除" "海啸警报等已解除";
    TSUNAMI_EXPIRED "TSUNAMI FORECAST OVER" "津波予報の終了" "海啸预报已结束";
    TSUNAMI_NEWS "TSUNAMI INFORMATION" "津波情報" "海啸信息";
    ERUPTION "ERUPTION" "噴火速報" "火山喷发速报";
    VOLCANO_WARNING "VOLCANO ALERT" "噴火警報・予報" "火山警报・预报";
    VOLCANO_LIFTED "VOLCANO WARNING LIFTED" "噴火警報の解除" "火山警报已解除";
    DISTANT_ERUPTION "ERUPTION ABROAD" "海外の大規模噴火" "海外火山喷发";
    VOLCANO_REPORT "VOLCANO REPORT" "火山情報" "火山信息";
    BULLETIN "BULLETIN" "お知らせ" "公告";
    NANKAI_INVESTIGATING "NANKAI TROUGH: INVESTIGATING" "南海トラフ地震臨時情報（調査中）" "南海海槽地震临时信息（调查中）";
    NANKAI_CAUTION "NANKAI TROUGH: MEGAQUAKE CAUTION" "南海トラフ地震臨時情報（巨大地震注意）" "南海海槽地震临时信息（注意巨大地震）";
    NANKAI_WARNING "NANKAI TROUGH: MEGAQUAKE WARNING" "南海トラフ地震臨時情報（巨大地震警戒）" "南海海槽地震临时信息（警戒巨大地震）";
    NANKAI_ENDED "NANKAI TROUGH: INVESTIGATION ENDED" "南海トラフ地震臨時情報（調査終了）" "南海海槽地震临时信息（调查结束）";
    NANKAI_EXTRA "NANKAI TROUGH: EXTRA BULLETIN" "南海トラフ地震臨時情報" "南海海槽地震临时信息";
    NANKAI_COMMENTARY "NANKAI TROUGH COMMENTARY" "南海トラフ地震関連解説情報" "南海海槽地震解说信息";
    HOKKAIDO_SANRIKU "HOKKAIDO-SANRIKU: LARGER QUAKE POSSIBLE" "北海道・三陸沖後発地震注意情報" "北海道・三陆近海后发地震注意信息";
    CANCELLED "CANCELLED" "取消" "已取消";
    DRILL "DRILL" "訓練" "演习";
    TEST "TEST" "試験" "测试";
    FINAL "FINAL" "最終報" "最终报";
    UNVERIFIED "UNVERIFIED" "未検証" "未校验";
    UNCONFIRMED "UNCONFIRMED" "未確認" "未确认";
    SERIAL "#{}" "第{}報" "第{}报";
    DEMO "DEMO" "DEMO デモ" "DEMO 演示";
    REPLAY "REPLAY" "再生" "回放";
    PAUSED "paused" "一時停止" "已暂停";
    PLAYED_OUT "ended, q quits" "終了・qで閉じる" "已结束，按q退出";

    // What to do
    DO_WARNING "Drop, cover and hold on." "身を低くし、頭を守ってください。" "伏地、遮挡、抓牢。";
    DO_FORECAST "Shaking may come. Get somewhere safe." "揺れに注意し、身を守ってください。" "注意摇晃，请到安全处。";
    DO_EVACUATE "Go to high ground now, and stay there." "今すぐ高台へ避難してください。" "立即前往高处避难，切勿返回。";
    DO_LEAVE_SHORE "Leave the water and the shore." "海から上がり、海岸から離れてください。" "请离开海水和海岸。";
    DO_SHELTER "Near the volcano: take shelter now." "火山の近くでは直ちに身を守ってください。" "火山附近请立即躲避。";
    DO_PREPARE "Follow local instructions; be ready to leave." "自治体の指示に従い、避難に備えてください。" "请听从当地指示，做好避难准备。";
    DO_VOLCANO_5 "Evacuate the danger zone now" "危険な居住地域から避難してください" "请立即撤离危险区域";
    DO_VOLCANO_4 "Older people evacuate; others get ready" "高齢者等は避難、ほかの方は避難の準備を" "老人等请撤离，其他人做好撤离准备";
    DO_VOLCANO_3 "Keep off the mountain" "入山しないでください" "请勿入山";
    DO_VOLCANO_2 "Keep away from the crater" "火口周辺に近づかないでください" "请勿靠近火山口";
    DO_DISREGARD "Withdrawn by the agency. Disregard it." "この情報は取り消されました。" "发布机构已撤回，请忽略。";
    DO_NOTHING "Not a real event." "実際の災害ではありません。" "并非真实事件。";
    NOT_CONFIRMED "No feed can confirm that this is still in force." "現在も発表中かどうか確認できません。" "目前无法确认是否仍然有效。";

    // Facts
    UNKNOWN_PLACE "place unknown" "震源不明" "震中不明";
    UNKNOWN "unknown" "不明" "不明";
    UNKNOWN_MAGNITUDE "M?" "M不明" "M不明";
    OVER_EIGHT "over M8" "M8超" "M8以上";
    ASSUMED "size and position not yet known" "震源は仮定・規模不明" "震源为假定，震级不明";
    DEPTH "depth {} km" "深さ{}km" "深度{}km";
    VERY_DEEP "depth 700 km or more" "深さ700km以上" "深度700km以上";
    VERY_SHALLOW "very shallow" "ごく浅い" "极浅";
    MAX_INTENSITY "max intensity" "最大震度" "最大震度";
    MAX_CSIS "max intensity (CSIS)" "最大烈度" "最大烈度";
    INTENSITY "intensity" "震度" "震度";
    CSIS "intensity (CSIS)" "烈度" "烈度";
    LOWER "{}-" "{}弱" "{}弱";
    UPPER "{}+" "{}強" "{}强";
    OR_MORE "{} or more" "{}以上" "{}以上";
    LONG_PERIOD "long-period class {}" "長周期地震動階級{}" "长周期地震动等级{}";
    NO_TSUNAMI "no tsunami" "津波の心配なし" "无海啸风险";
    NO_TSUNAMI_IN_JAPAN "no tsunami in Japan" "日本への津波の影響なし" "对日本无海啸影响";
    SLIGHT_CHANGE "slight sea change" "若干の海面変動" "轻微海面变动";
    UNDER_STUDY "tsunami under study" "津波は調査中" "海啸调查中";
    TSUNAMI_ISSUED "tsunami alerts issued" "津波警報等を発表" "已发布海啸警报等";
    VOLCANO_LEVEL "level {}" "レベル{}" "{}级";
    FORMER_LEVEL "(was {})" "（前回{}）" "（原{}级）";
    ERUPTED "eruption" "噴火" "喷发";
    AUTOMATIC "automatic" "自動測定" "自动测定";
    TOWN_EVACUATION "evacuation" "避難等" "撤离等";
    TOWN_HIGH_ALERT "high alert" "厳重警戒" "严加警戒";
    TOWN_MOUNTAIN "mountain closed" "入山規制等" "限制入山等";
    TOWN_CRATER "crater area closed" "火口周辺警戒" "火山口周边警戒";
    TOWN_SEA "sea area closed" "周辺海域警戒" "周边海域警戒";
    AREA_COUNT "areas: {}" "{}区域" "{}个区域";
    ISSUED "issued {}" "{} 発表" "{} 发布";
    MORE "+{} more" "ほか{}件" "另有{}项";
    WARNED "warned" "警報" "警报";
    AFTER_EEW "EEW" "速報あり" "有预警";

    // Arrival
    IN_SECONDS "in {} s" "あと{}秒" "{}秒后";
    STRONG_SHAKING "strong shaking in {} s" "強い揺れまで{}秒" "强烈摇晃还有{}秒";
    SHAKING "shaking in {} s" "揺れまで{}秒" "摇晃还有{}秒";
    ARRIVED "arrived" "到達" "已到达";
    SHAKING_ARRIVED "shaking has arrived" "揺れは到達済み" "摇晃已到达";
    NO_TIME "no time given" "時刻予測なし" "无到达时间";
    ANY_MOMENT "shaking at any moment" "まもなく揺れます" "随时可能摇晃";
    SECONDS "seconds" "秒" "秒";
    BY_JMA "(JMA forecast)" "（気象庁予測）" "（日本气象厅预测）";
    BY_US "(unofficial estimate)" "（非公式の推定）" "（非官方估算）";
    BY_US_SHORT "(unofficial)" "（非公式）" "（非官方）";
    NO_FIGURE "no forecast for this place" "この地点の予測はありません" "没有此地的预测";
    NO_FIGURE_SHORT "no forecast" "予測なし" "无预测";
    OBSERVED_HERE "observed in its area" "地域内で観測" "所在区域实测";
    COAST_CLEAR "no alert for this coast" "この沿岸に発表なし" "此海岸无警报";

    // Tsunami
    LEVEL_MAJOR "MAJOR" "大津波" "大海啸";
    LEVEL_WARNING "WARNING" "警報" "警报";
    LEVEL_ADVISORY "ADVISORY" "注意報" "注意报";
    LEVEL_FORECAST "forecast" "予報" "预报";
    LEVEL_LIFTED "lifted" "解除" "解除";
    METRES "{} m" "{}m" "{}米";
    OVER_METRES "over {} m" "{}m超" "超过{}米";
    UNDER_METRES "under {} m" "{}m未満" "不足{}米";
    HUGE "huge" "巨大" "巨大";
    HIGH "high" "高い" "较高";
    ARRIVES "arrives {}" "{} 到達予想" "预计{}到达";
    IMMINENT "imminent" "ただちに来襲" "即将到达";
    ARRIVING "arriving now" "到達中" "正在到达";
    HIGHEST_SEEN "observed {}" "観測 {}" "实测 {}";
    RISING "rising" "上昇中" "上升中";
    HIGH_TIDE "high tide {}" "満潮 {}" "满潮 {}";
    OFFSHORE "offshore" "沖合" "近海";
    GAUGE_WEAK "faint" "微弱" "微弱";
    GAUGE_OBSERVING "observing" "観測中" "观测中";
    GAUGE_MISSING "no data" "欠測" "缺测";
    GAUGE_IMPORTANT "important" "重要" "重要";

    // Agencies
    JMA "JMA" "気象庁" "日本气象厅";
    CENC "CENC" "中国地震台網" "中国地震台网";
    SICHUAN "Sichuan" "四川地震局" "四川地震局";
    FUJIAN "Fujian" "福建地震局" "福建地震局";
    CHONGQING "Chongqing" "重慶地震局" "重庆地震局";
    CWA "CWA" "台湾気象署" "台湾气象署";

    // Health
    QUIET "ALL QUIET" "発表中の情報はありません" "目前一切平静";
    PARTLY_QUIET "NOT WATCHING EVERYTHING" "一部を監視できていません" "部分信息无法监视";
    RECOVERING "RECONNECTED, NOT YET STEADY" "再接続しました（安定を確認中）" "已重连，尚未稳定";
    BLIND "BLIND: NO FEED IS LIVE" "受信不能：接続がありません" "监视中断：没有可用数据源";
    BLIND_STARTING "BLIND: CONNECTING" "受信不能：接続試行中" "监视中断：正在连接";
    BLIND_DETAIL "An alert would be missed right now." "今は速報を受信できません。" "此刻无法收到任何警报。";
    FEEDS_LIVE "{}/{} feeds live" "{}/{} 受信中" "{}/{} 在线";
    DOWN "down: {}" "切断：{}" "离线：{}";
    TROUBLE "trouble with {}" "{}に問題" "{}出错";
    JAPAN_EEW "Japan EEW" "緊急地震速報" "日本地震预警";
    CHINA_EEW "China EEW" "中国大陸の地震警報" "中国大陆地震预警";
    TAIWAN_EEW "Taiwan EEW" "台湾の地震速報" "台湾地震预警";
    TSUNAMI "Tsunami" "津波" "海啸";
    ERUPTIONS "Eruptions" "噴火" "火山喷发";
    COVERAGE "Watching" "監視中" "正在监视";
    WATCHING "watching: {}" "監視中：{}" "正在监视：{}";
    NO_FEED "NO FEED" "受信不可" "无数据源";
    NO_FEED_FOR "no feed for: {}" "受信不可：{}" "无数据源：{}";
    OPTIONAL "optional" "任意" "可选";
    JUST_BACK "not yet steady: {}" "復旧を確認中：{}" "尚未稳定：{}";
    NOT_COVERED "not covered: {}" "受信できません：{}" "未覆盖：{}";
    NO_LONGER_COVERED "no longer covered: {}" "受信できなくなりました：{}" "已不再覆盖：{}";
    CLOCK_BEHIND "our clock is {} s behind" "時計が{}秒遅れています" "本机时钟慢{}秒";
    CLOCK_AHEAD "our clock is {} s ahead" "時計が{}秒進んでいます" "本机时钟快{}秒";
    CATCH_UP_FAILED "could not catch up: {}" "過去分を取得できません：{}" "无法补取：{}";
    LIVE "live" "受信中" "在线";
    CONNECTING "connecting" "接続試行中" "连接中";
    RETRYING "retrying" "再接続待ち" "重试中";
    FAILED "FAILED" "拒否" "被拒绝";
    BEAT "beat {}" "応答{}" "心跳{}";
    ROUND_TRIP "rtt {}ms" "往復{}ms" "往返{}ms";
    RECONNECTS "reconnects {}" "再接続{}" "重连{}";
    BAD_FRAMES "bad {}" "不正{}" "坏帧{}";
    DELAY "last EEW came {} s after issue" "直近の速報の遅延{}秒" "最近预警延迟{}秒";
    CLOCK_OFFSET "clock offset {} s" "時計差{}秒" "时钟偏差{}秒";
    RETRY_IN "retry in {}" "再試行まで{}" "{}后重试";
    HIDDEN_DRILLS "drills and tests hidden: {}" "非表示の訓練・試験：{}件" "已隐藏的演习和测试：{}";
    HOOK_FAILURES "hook failures: {}" "フックの失敗：{}件" "钩子失败：{}";
    MUTED "MUTED for {}" "消音中 残り{}" "已静音 剩余{}";
    DISMISS "x: dismiss" "x：閉じる" "x：关闭";
    ACKNOWLEDGE "a: silence the bell" "a：ベルを止める" "a：停止响铃";

    // Kinds of change, in the text output
    CHANGE_NEW "new" "新規" "新";
    CHANGE_UPDATE "update" "更新" "更新";
    CHANGE_ESCALATE "escalate" "引き上げ" "升级";
    CHANGE_CANCEL "cancel" "取消" "取消";
    CHANGE_END "end" "終了" "结束";
    CHANGE_PAST "past" "過去" "过往";
    ALARM "ALARM" "鳴動" "响铃";

    // Panels
    MAP "Map" "地図" "地图";
    AREAS "Areas" "地域" "区域";
    RECENT "Recent" "履歴" "最近";
    FEEDS "Feeds" "配信元" "数据源";
    DETAIL "Detail" "詳細" "详情";
    REPORTS "Reports" "各報" "各报";
    GAUGES "Observations" "観測" "观测";
    ESTIMATES "Estimated from the gauges at sea" "沖合の観測値からの推定" "根据近海观测推算";
    HIGH_TIDES "High tides" "満潮時刻" "满潮时刻";
    KEYS "Keys" "キー操作" "按键";
    NOTHING_YET "nothing yet" "まだありません" "暂无";
    EPICENTRE "epicentre" "震央" "震中";
    HOME "home" "自宅" "家";
    P_WAVE "P wave" "P波" "P波";
    S_WAVE "S wave (shaking)" "S波（主要動）" "S波（主震动）";
    WARNING_TELEGRAM "warning {}" "警報 {}" "警报 {}";
    STAGE_LISTED "list" "一覧" "列表";
    STAGE_FLASH "intensities" "震度速報" "震度速报";
    STAGE_SOURCE "hypocentre" "震源" "震源";
    STAGE_DETAIL "full report" "震源・震度" "震源・震度";
    STAGE_LONG_PERIOD "long-period" "長周期" "长周期";
    STAGE_REVISION "revision" "震源更新" "震源更新";
    CORRECTION "correction" "訂正" "更正";
    HELP "? help" "? ヘルプ" "? 帮助";
    BACK "Esc back" "Esc 戻る" "Esc 返回";
    KEY_MOVE "choose an alert or a recent event; scroll" "情報・履歴を選ぶ／スクロール" "选择警报或最近事件；滚动";
    KEY_DETAIL "details: all areas and reports" "詳細（全地域と各報）" "详情：全部区域与各报";
    KEY_FEEDS "feeds: heartbeats and errors" "配信元（応答とエラー）" "数据源：心跳与错误";
    KEY_BACK "back" "戻る" "返回";
    KEY_ZOOM "zoom the map; 0 frames it again" "地図の拡大・縮小、0で元に戻す" "缩放地图；0 复位";
    KEY_PAN "move the map" "地図を動かす" "移动地图";
    KEY_ACKNOWLEDGE "acknowledge: stop the repeating bell" "確認（繰り返しのベルを止める）" "确认：停止重复响铃";
    KEY_MUTE "mute the bell for an hour, or unmute" "ベルを1時間消音／解除" "静音一小时或取消静音";
    KEY_DISMISS "dismiss an unconfirmed tsunami warning" "未確認の津波警報等を閉じる" "关闭未确认的海啸警报";
    KEY_PAUSE "pause (demo and replay)" "一時停止（デモ・再生）" "暂停（演示与回放）";
    KEY_SPEED "slower, faster, next frame (demo and replay)" "遅く・速く・次へ（デモ・再生）" "减速、加速、下一帧（演示与回放）";
    KEY_QUIT "quit" "終了" "退出";
    NOT_OFFICIAL "This is no official warning device. Alerts can be late, wrong or false, and intensities off by a step."
        "公式の警報装置ではありません。速報は遅れや誤報があり、震度は1階級程度ずれることがあります。"
        "本程序并非官方预警设备。预警可能延迟或误报，震度可能相差一级。";
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_translation_takes_the_same_values_and_english_is_ascii() {
        for super::Label([en, ja, zh]) in super::ALL {
            let slots = |text: &str| text.matches("{}").count();
            assert!(en.is_ascii() && slots(en) == slots(ja) && slots(en) == slots(zh), "{en}");
        }
    }
}
